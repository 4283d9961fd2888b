#include "camera/channels.hpp"

#include <string>

#include "camera/camera.hpp"
#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

void require(bool holds, const char* code, std::string_view field, const std::string& detail) {
  if (!holds) throw SpecError(code, {{}, std::string(field)}, detail);
}

void check_channels(const CameraSpec& spec) {
  require(spec.position || spec.sequence, "missing_field", "position",
          "A camera needs a position: on its keys, as a constant, or as a track.");
  require(!spec.screen || spec.target, "missing_field", "screen",
          "screen says where the target sits in the picture, so the camera needs a target.");
  require(!spec.target || !spec.rotation, "conflicting_fields", "target",
          "A camera is aimed by a target or by a rotation, not both. Remove one; roll tilts a camera that "
          "has a target.");
  constexpr std::array<const char*, 3> kShapes{" takes one number.", " takes two numbers: [x, y].",
                                               " takes three numbers: [x, y, z]."};
  std::string zoom;
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.track == nullptr || !(spec.*channel.track)) continue;
    const std::string name(channel.name);
    require((spec.*channel.track)->dimension() == channel.dimension, "shape_mismatch", name,
            name + kShapes.at(channel.dimension - 1));
    if (channel.role != CameraChannel::Role::zoom && channel.track != &CameraSpec::ortho_height) continue;
    require(zoom.empty(), "conflicting_fields", name,
            std::string(zoom).append(" and ").append(name) +
                " both say how much the camera sees. Give only one of them.");
    zoom = name;
  }
}

void check_sequence(const CameraSpec& spec, const SequenceSpec& sequence) {
  require(!sequence.shots.empty(), "missing_field", "shots",
          R"(shots is empty. Add one: {"camera": "its id"}.)");
  require(std::ranges::all_of(sequence.shots, [](const Shot& shot) { return shot.camera != nullptr; }),
          "missing_field", "shots", "Each shot needs a camera.");
  for (const CameraChannel& channel : kCameraChannels) {
    require(channel.track != nullptr ? !(spec.*channel.track) : !spec.rotation, "conflicting_fields",
            channel.name,
            "A camera with shots takes its " + std::string(channel.name) +
                " from them. Set it on their cameras.");
  }
  for (const auto& [field, mode] :
       {std::pair("before", sequence.before), std::pair("after", sequence.after)}) {
    require(mode != Extrapolation::linear && mode != Extrapolation::loop_offset, "conflicting_fields", field,
            "A camera with shots can hold, loop or ping-pong.");
  }
}

void check_constants(const CameraSpec& spec) {
  require(spec.sensor_height > 0, "out_of_range", "sensor_height",
          "sensor_height must be positive, in millimetres.");
  require(spec.sensor_width > 0, "out_of_range", "sensor_width",
          "sensor_width must be positive, in millimetres.");
  require(spec.aspect > 0, "out_of_range", "aspect",
          "aspect must be positive: the picture's width over its height.");
  require(*spec.near > 0 || is_orthographic(spec), "out_of_range", "near",
          "near must be positive, unless the camera is orthographic.");
  require(*spec.far > *spec.near, "out_of_range", "far",
          "far is " + number_text(*spec.far) + ". Make it greater than near, which is " +
              number_text(*spec.near) + ".");
  require(norm(to_vector(*spec.up)) > 0, "out_of_range", "up",
          "up is all zeros. Give a direction, such as [0, 1, 0].");
}

}  // namespace

bool is_orthographic(const CameraSpec& spec) {
  return spec.sequence ? spec.sequence->shots.front().camera->is_orthographic()
                       : spec.ortho_height != nullptr;
}

bool is_in_range(double value, ValueRange range) {
  if (range == ValueRange::any) return true;
  if (range == ValueRange::on_screen) return std::abs(value) <= 1;
  if (range == ValueRange::not_negative) return value >= 0;
  return value > 0 && (range == ValueRange::positive || value < 180);
}

void complete_and_check(CameraSpec& spec) {
  const Frustum defaults;
  spec.near = spec.near.value_or(convert_length(defaults.near, Space::gltf, spec.space));
  spec.far = spec.far.value_or(convert_length(defaults.far, Space::gltf, spec.space));
  spec.up = spec.up.value_or(up_of(spec.space));
  if (spec.sequence) check_sequence(spec, *spec.sequence);
  check_channels(spec);
  check_constants(spec);
}

}  // namespace keyrail
