#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "format/common/json_node.hpp"
#include "format/common/reading.hpp"

namespace keyrail::gltf {

/// Many channels can share one accessor, and many cameras one parent, so a small file can stand for any
/// amount of work. This counts it, in numbers, against the limit on a reply.
class Budget {
 public:
  explicit Budget(const Limits& limits) : left_(limits.reply_numbers) {}

  /// Throws a Problem that points at `place` if there is not so much left.
  void expect(std::size_t numbers, const JsonNode& place) const;
  void spend(std::size_t numbers, const JsonNode& place) {
    expect(numbers, place);
    left_ -= numbers;
  }

 private:
  std::size_t left_;
};

/// The numbers of an accessor: `count` elements of `width` components.
struct Elements {
  std::size_t count = 0;
  std::size_t width = 1;
  std::vector<double> numbers;
};

/// Reads accessors. A buffer is only loaded once something needs it.
class Accessors {
 public:
  /// Throws a Problem unless every accessor lies within its view, and every view within its buffer.
  Accessors(JsonNode root, std::optional<std::string_view> binary, const ImportOptions& options,
            Budget& budget);

  /// The accessor at `index`, with any normalised integers as fractions. All are finite.
  Elements read(const JsonNode& index);
  /// The bytes of a buffer view, unpacked if meshoptimizer packed them.
  std::string_view view_bytes(std::size_t index);

 private:
  struct Run;

  [[nodiscard]] Run locate(const JsonNode& user, Run run) const;
  void decode(const Run& run, double* out);
  void apply_sparse(const JsonNode& accessor, const Run& dense, std::vector<double>& numbers);
  /// The part of a buffer that an object with `buffer`, `byteOffset` and `byteLength` names.
  std::string_view slice(const JsonNode& range);
  std::string_view buffer(std::size_t index);
  [[nodiscard]] std::string load(const JsonNode& uri) const;

  JsonNode root_;
  std::optional<std::string_view> binary_;
  const ImportOptions& options_;
  Budget& budget_;
  std::map<std::size_t, std::string> buffers_;
  std::map<std::size_t, std::string> unpacked_;  ///< By view.
};

}  // namespace keyrail::gltf
