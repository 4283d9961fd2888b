#include "camera/aim/space.hpp"

#include <numbers>

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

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

/// A change of axes as a matrix, which vectorises. Its entries are 0, 1 and -1, so it is exact too.
struct AxisChange {
  Vec3 x, y, z;

  AxisChange(Vec3 (*convert)(const Vec3&, Space, Space), Space from, Space to)
      : x(convert({1, 0, 0}, from, to)), y(convert({0, 1, 0}, from, to)), z(convert({0, 0, 1}, from, to)) {}
  Vec3 operator()(const Vec3& v) const { return x * v.x + y * v.y + z * v.z + Vec3(0); }
};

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

void convert_directions(std::span<double> rows, Space from, Space to) {
  if (from == to) return;
  simd_for(rows.size() / 3, [row = rows.data(), change = AxisChange(convert_direction, from, to)](
                                std::size_t i) { set_row(row, i, change(vec3_row(row, i))); });
}

void convert_points(std::span<double> rows, Space from, Space to) {
  if (from == to) return;
  convert_directions(rows, from, to);
  simd_for(rows.size(), [rows, times = units_per_metre(to), over = units_per_metre(from)](std::size_t i) {
    rows[i] = rows[i] * times / over;
  });
}

void convert_orientations(std::span<double> rows, Space from, Space to) {
  if (from == to) return;
  simd_for(rows.size() / 4,
           [row = rows.data(), change = AxisChange(convert_angular_velocity, from, to),
            undo = conjugated(convention(from).camera), redo = convention(to).camera](std::size_t i) {
             const Quat turn = quat_row(row, i) * undo;
             set_row(row, i, Quat(turn.w, change(vector_part(turn))) * redo);
           });
}

}  // namespace keyrail
