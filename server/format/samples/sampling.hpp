#pragma once

// From parameters to a table of samples. The routes and the command line share it.

#include <optional>
#include <string_view>
#include <vector>

#include "format/base/parameters.hpp"
#include "format/samples/sample_writer.hpp"

namespace keyrail {

/// The parameters that sampling a document of that collection takes.
std::vector<std::string_view> sample_parameters(Collection collection);

struct TimeRange {
  double from = 0;
  double to = 0;
};

/// `from` and `to`, each by default that of `whole`. Throws a Problem if they are the wrong way round.
TimeRange read_range(const Parameters& query, TimeRange whole);

class SampleQuery {
 public:
  /// Throws a Problem. The query must outlive this.
  SampleQuery(const Parameters& query, const Limits& limits,
              SampleFormat default_format = SampleFormat::json);

  [[nodiscard]] const SampleStyle& style() const { return style_; }
  /// The parameter that names the fields of cameras; `fields` unless set.
  void read_camera_fields_from(std::string_view parameter) { camera_fields_ = read_fields(parameter); }

  /// Whether the times are fitted to a tolerance, which takes as long as an analysis.
  [[nodiscard]] bool is_adaptive() const { return chooser_ == "tolerance"; }
  /// Makes the table for a model. Throws a Problem if this query's tables together have more numbers than a
  /// reply may.
  SampleTable table(const Model& model);
  /// Whether a network thread can afford to write the tables so far.
  [[nodiscard]] bool is_quick() const { return cost_ <= kQuick; }

  /// Throws if a sample would overflow, so that the error comes before the reply has begun. Only tables with
  /// very large numbers are evaluated for this.
  void check_for_overflow(const SampleTable& table) const;

 private:
  /// The most work that a network thread takes on, in estimated nanoseconds.
  static constexpr double kQuick = 400'000;

  [[nodiscard]] FieldChoice read_fields(std::string_view parameter) const;
  [[nodiscard]] SampleTimes times_for(const Model& model) const;
  [[nodiscard]] SampleTimes::List adaptive_times(const Model& model, TimeRange range) const;
  [[nodiscard]] bool needs_distance(const Model& model) const;
  [[noreturn]] void refuse_size() const;

  const Parameters& query_;
  std::size_t most_numbers_;
  std::string_view chooser_ = "count";  ///< The parameter that chooses the times.
  SampleTimes::List at_;
  bool by_distance_ = false;
  FieldChoice fields_;
  std::optional<FieldChoice> camera_fields_;
  SampleStyle style_;
  std::size_t numbers_ = 0;
  double cost_ = 0;
};

/// A table as a whole file. In JSON, `members` come first.
Pieces sample_pieces(SampleTable table, const SampleStyle& style, std::string members = {});

}  // namespace keyrail
