#include "format/samples/column_parts.hpp"

namespace keyrail {
namespace {

/// The first three are in the order of their derivatives.
enum class TrackField : std::uint8_t { value, velocity, acceleration, speed, distance, curvature };
enum class RotationField : std::uint8_t { value, euler, angular_velocity, distance };

constexpr auto kTrackFields = choices<TrackField>({{"value", TrackField::value},
                                                   {"velocity", TrackField::velocity},
                                                   {"acceleration", TrackField::acceleration},
                                                   {"speed", TrackField::speed},
                                                   {"distance", TrackField::distance},
                                                   {"curvature", TrackField::curvature}});
constexpr auto kRotationFields =
    choices<RotationField>({{"value", RotationField::value},
                            {"euler", RotationField::euler},
                            {"angular_velocity", RotationField::angular_velocity},
                            {"distance", RotationField::distance}});

Column track_column(const Track& track, TrackField field, Column::Shape shape) {
  const std::string_view name = kTrackFields.entries[static_cast<std::size_t>(field)].name;
  switch (field) {
    case TrackField::speed:
      return number_column(name, [&track](double time) { return norm(track.at(time, 1)); });
    case TrackField::distance:
      return number_column(name, [&track](double time) { return track.journey().distance_at(time); });
    case TrackField::curvature:
      return number_column(name, [&track](double time) { return track.curvature(time); });
    default:
      return {name, track.dimension(), shape,
              [&track, field](std::span<const double> times, std::span<double> out) {
                track.sample(times, static_cast<std::size_t>(field), out);
              }};
  }
}

Column rotation_column(const RotationTrack& track, RotationField field, const FieldChoice& choice,
                       const SampleTimes& times) {
  const std::string_view name = kRotationFields.name_of(field);
  const EulerAxes axes{choice.euler_order.value_or(track.axes().order)};
  switch (field) {
    case RotationField::value:
      return quaternion_column(
          name, [&track](std::span<const double> at, std::span<double> out) { track.sample(at, out); });
    case RotationField::euler:
      if (track.is_euler() && axes.order == track.axes().order) {
        return array_column(name, 3, [&track](double time) { return to_vector(track.euler(time)); });
      }
      return euler_column(axes, times, [&track](double time) { return track.at(time); });
    case RotationField::angular_velocity:
      return array_column(name, 3, [&track](double time) { return to_vector(track.angular_velocity(time)); });
    default:
      return number_column(name, [&track](double time) { return track.journey().distance_at(time); });
  }
}

}  // namespace

void add_track_columns(const ValueTrack& value, const FieldChoice& fields, std::vector<Column>& columns) {
  const Column::Shape shape = value.is_scalar ? Column::Shape::number : Column::Shape::array;
  for_chosen_fields(fields, kTrackFields, {TrackField::value}, "a track",
                    [&](TrackField field) { columns.push_back(track_column(*value.track, field, shape)); });
}

void add_rotation_columns(const RotationTrack& track, const FieldChoice& fields, const SampleTimes& times,
                          std::vector<Column>& columns) {
  for_chosen_fields(fields, kRotationFields, {RotationField::value}, "a rotation", [&](RotationField field) {
    columns.push_back(rotation_column(track, field, fields, times));
  });
}

}  // namespace keyrail
