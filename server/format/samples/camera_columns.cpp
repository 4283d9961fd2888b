#include "camera/sequence.hpp"
#include "format/samples/column_parts.hpp"

namespace keyrail {
namespace {

/// The first three are in the order of their derivatives.
enum class Field : std::uint8_t {
  position,
  velocity,
  acceleration,
  rotation,
  fov,
  forward,
  up,
  euler,
  focal_length,
  horizontal_fov,
  speed,
  distance,
  angular_velocity,
  matrix,
  view,
  projection,
  target,
  roll,
  screen,
  shot,
  first_lens_channel,  ///< The channels whose role is `lens` follow, in the order of their table.
};

constexpr auto kOwnFields = choices<Field>({
    {"position", Field::position},
    {"velocity", Field::velocity},
    {"acceleration", Field::acceleration},
    {"rotation", Field::rotation},
    {"fov", Field::fov},
    {"forward", Field::forward},
    {"up", Field::up},
    {"euler", Field::euler},
    {"focal_length", Field::focal_length},
    {"horizontal_fov", Field::horizontal_fov},
    {"speed", Field::speed},
    {"distance", Field::distance},
    {"angular_velocity", Field::angular_velocity},
    {"matrix", Field::matrix},
    {"view", Field::view},
    {"projection", Field::projection},
    {"target", Field::target},
    {"roll", Field::roll},
    {"screen", Field::screen},
    {"shot", Field::shot},
});

constexpr auto kFields = [] {
  constexpr std::size_t kLensCount =
      std::ranges::count(kCameraChannels, CameraChannel::Role::lens, &CameraChannel::role);
  Choices<Field, kOwnFields.entries.size() + kLensCount> all{};
  std::ranges::copy(kOwnFields.entries, all.entries.begin());
  for (auto i = static_cast<std::size_t>(Field::first_lens_channel);
       const CameraChannel& channel : kCameraChannels) {
    if (channel.role != CameraChannel::Role::lens) continue;
    all.entries[i] = {channel.name, static_cast<Field>(i)};
    ++i;
  }
  return all;
}();

Column lens_column(const Camera& camera, const CameraChannel& channel, Space space) {
  Column column = array_column(channel.name, channel.dimension, [&camera, &channel, space](double t) {
    return camera.lens_value(channel, t, space);
  });
  if (channel.dimension == 1) column.shape = Column::Shape::number;
  return column;
}

Column position_column(std::string_view name, const Camera& camera, Space space, Field field) {
  return {name, 3, Column::Shape::array,
          [&camera, space, field](std::span<const double> times, std::span<double> out) {
            camera.sample_positions(times, static_cast<std::size_t>(field), out);
            convert_points(out, camera.space(), space);
          }};
}

Column angles_column(const Camera& camera, Space space, const FieldChoice& choice, const SampleTimes& times) {
  const CameraSpec& spec = camera.spec();
  const EulerAxes axes = euler_axes(space, choice.euler_order.value_or(spec.euler_order));
  const bool are_keyed_so = spec.rotation && spec.rotation->is_euler() && !spec.roll &&
                            camera.has_plain_view() && space == spec.space &&
                            axes.order == spec.rotation->axes().order;
  if (!are_keyed_so)
    return euler_column(axes, times,
                        [&camera, space](double time) { return camera.orientation(time, space); });
  return array_column("euler", 3, [&camera](double time) {
    return to_vector(camera.spec().rotation->euler(camera.channel_time(time, Side::leaving).value));
  });
}

Column camera_column(const Camera& camera, Field field, const FieldChoice& choice, const SampleTimes& times) {
  const std::string_view name = kFields.entries[static_cast<std::size_t>(field)].name;
  const Space space = choice.space.value_or(camera.space());
  if (field >= Field::first_lens_channel) return lens_column(camera, *find_channel(name), space);
  switch (field) {
    case Field::rotation:
      return quaternion_column(name, [&camera, space](std::span<const double> at, std::span<double> out) {
        camera.sample_rotations(at, space, out);
      });
    case Field::fov:
      return {name, 1, Column::Shape::number,
              [&camera](std::span<const double> at, std::span<double> out) { camera.sample_fov(at, out); }};
    case Field::forward:
      return array_column(name, 3,
                          [&camera, space](double t) { return to_vector(camera.pose(t, space).forward()); });
    case Field::up:
      return array_column(name, 3,
                          [&camera, space](double t) { return to_vector(camera.pose(t, space).up()); });
    case Field::euler:
      return angles_column(camera, space, choice, times);
    case Field::focal_length: {
      const Sensor sensor =
          camera.sensor().with(choice.sensor_width, choice.sensor_height, choice.sensor_fit);
      return number_column(name, [&camera, sensor](double t) { return camera.focal_length(t, sensor); });
    }
    case Field::horizontal_fov:
      return number_column(name, [&camera](double t) { return camera.horizontal_fov(t); });
    case Field::speed:
      return number_column(name, [&camera, space](double t) {
        return convert_length(norm(to_vector(camera.position_at(t, 1)[1])), camera.space(), space);
      });
    case Field::distance:
      return number_column(name, [&camera, space](double t) {
        return convert_length(camera.position().journey().distance_at(t), camera.space(), space);
      });
    case Field::angular_velocity:
      return array_column(
          name, 3, [&camera, space](double t) { return to_vector(camera.angular_velocity(t, space)); });
    case Field::matrix:
      return array_column(name, Matrix{}.size(),
                          [&camera, space](double t) { return camera.pose(t, space).matrix(); });
    case Field::view:
      return array_column(name, Matrix{}.size(),
                          [&camera, space](double t) { return camera.pose(t, space).view(); });
    case Field::projection:
      return array_column(name, Matrix{}.size(),
                          [&camera, space](double t) { return camera.frustum(t, space).projection(); });
    case Field::target:
      return array_column(name, 3, [&camera, space](double t) {
        return to_vector(convert_point(camera.target_at(t), camera.space(), space));
      });
    case Field::roll:
      return number_column(name, [&camera](double t) { return camera.roll(t); });
    case Field::screen:
      return array_column(name, 2, [&camera](double t) { return camera.screen(t); });
    case Field::shot:
      return number_column(name, [shots = camera.sequence()](double t) {
        return shots != nullptr ? static_cast<double>(shots->shot_at(t)) : 0;
      });
    default:
      return position_column(name, camera, space, field);
  }
}

}  // namespace

void add_camera_columns(const Camera& camera, const FieldChoice& fields, const SampleTimes& times,
                        std::vector<Column>& columns) {
  for_chosen_fields(fields, kFields, {Field::position, Field::rotation, Field::fov}, "a camera",
                    [&](Field field) { columns.push_back(camera_column(camera, field, fields, times)); });
}

}  // namespace keyrail
