#include "camera/aim/space.hpp"

#include <numbers>

namespace keyrail {
namespace {

struct Convention {
  std::array<int, 3> source;  ///< For each axis, which of glTF's axes it lies along.
  Vec3 signs;
  double handedness;
  Quat camera;  ///< How the space writes the orientation that is the identity in glTF.
};

const Convention& convention(Space space) {
  constexpr double kHalfRoot = std::numbers::sqrt2 / 2;
  static const std::array<Convention, 7> conventions{{
      {{0, 1, 2}, {1, 1, 1}, 1, {1, 0, 0, 0}},
      {{0, 2, 1}, {1, -1, 1}, 1, {kHalfRoot, kHalfRoot, 0, 0}},
      {{0, 1, 2}, {1, 1, -1}, -1, {1, 0, 0, 0}},
      {{2, 0, 1}, {-1, 1, 1}, -1, {1, 0, 0, 0}},
      {{0, 1, 2}, {1, 1, 1}, 1, {0, 1, 0, 0}},
      {{0, 1, 2}, {1, -1, -1}, 1, {1, 0, 0, 0}},
      {{0, 2, 1}, {1, -1, 1}, 1, {kHalfRoot, -kHalfRoot, 0, 0}},
  }};
  return conventions[static_cast<std::size_t>(space)];
}

}  // namespace

double units_per_metre(Space space) { return space == Space::unreal ? 100 : 1; }

Vec3 up_of(Space space) { return convert_direction({0, 1, 0}, Space::gltf, space); }

EulerAxes euler_axes(Space space, EulerOrder order) {
  if (space == Space::unity) return {EulerOrder::zxy};
  if (space == Space::unreal) return {EulerOrder::xyz, {-1, -1, 1}};
  return {order};
}

Vec3 convert_direction(const Vec3& direction, Space from, Space to) {
  if (from == to) return direction;
  const Convention& in = convention(from);
  const Convention& out = convention(to);
  Vec3 gltf;
  for (int axis = 0; axis < 3; ++axis) gltf[in.source[axis]] = in.signs[axis] * direction[axis];
  return Vec3(gltf[out.source[0]], gltf[out.source[1]], gltf[out.source[2]]) * out.signs + Vec3(0);
}

double convert_length(double length, Space from, Space to) {
  return from == to ? length : length * units_per_metre(to) / units_per_metre(from);
}

Vec3 convert_point(const Vec3& point, Space from, Space to) {
  return from == to ? point
                    : convert_direction(point, from, to) * units_per_metre(to) / units_per_metre(from);
}

Vec3 convert_angular_velocity(const Vec3& velocity, Space from, Space to) {
  return convert_direction(velocity * (convention(from).handedness * convention(to).handedness), from, to);
}

Quat convert_orientation(const Quat& rotation, Space from, Space to) {
  if (from == to) return rotation;
  const Quat turn = rotation * conjugated(convention(from).camera);
  return Quat(turn.w, convert_angular_velocity(vector_part(turn), from, to)) * convention(to).camera;
}

}  // namespace keyrail
