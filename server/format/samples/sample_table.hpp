#pragma once

// Samples as a table that is computed a block at a time, as it is written.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "curve/math/grid.hpp"
#include "document/compile/model.hpp"

namespace keyrail {

/// When to sample.
struct SampleTimes {
  using List = std::shared_ptr<const std::vector<double>>;

  std::variant<Grid, List> places;
  const Journey* by_distance = nullptr;  ///< If set, the places are distances along it.
  bool is_sequence = true;   ///< The times are in order, so Euler angles should not jump between them.
  double distance_unit = 1;  ///< One unit of the places, in the journey's units.

  [[nodiscard]] std::size_t size() const;
  /// Writes the times from index `first` on.
  void fill(std::size_t first, std::span<double> out) const;
};

/// One field of the samples.
struct Column {
  enum class Shape : std::uint8_t { number, array };
  /// Writes a row for each time. It is called on the blocks in order, and may remember the last row.
  using Fill = std::function<void(std::span<const double> times, std::span<double> out)>;

  std::string_view name;
  std::size_t width = 1;
  Shape shape = Shape::number;
  Fill fill;

  /// Its heading in a CSV: `speed`, `position_x`, `matrix_12`.
  [[nodiscard]] std::string label(std::size_t component) const;
};

/// Which fields are wanted, and in what terms.
struct FieldChoice {
  std::vector<std::string> names;  ///< Empty for the default fields.
  std::optional<Space> space;      ///< For a camera; by default its own.
  std::optional<EulerOrder> euler_order;
  std::string_view parameter = "fields";  ///< The one that an error about a wrong name points to.
  /// The sensor that `focal_length` is wanted for; by default the camera's own.
  std::optional<double> sensor_width;
  std::optional<double> sensor_height;
  std::optional<SensorFit> sensor_fit;
};

struct SampleTable {
  Model model;  ///< Keeps alive what the rest refers to.
  SampleTimes times;
  std::vector<Column> columns;  ///< The time comes first.

  /// Throws a Problem for a field that the model does not have.
  SampleTable(Model sampled, SampleTimes when, const FieldChoice& fields);

  [[nodiscard]] std::size_t width() const;
  /// The labels of all components, separated by commas.
  [[nodiscard]] std::string labels() const;
};

/// The columns after the time.
void add_track_columns(const ValueTrack& value, const FieldChoice& fields, std::vector<Column>& columns);
void add_rotation_columns(const RotationTrack& track, const FieldChoice& fields, const SampleTimes& times,
                          std::vector<Column>& columns);
void add_camera_columns(const Camera& camera, const FieldChoice& fields, const SampleTimes& times,
                        std::vector<Column>& columns);

}  // namespace keyrail
