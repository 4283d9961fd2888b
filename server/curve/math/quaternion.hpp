#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

// GLM does not compile while min and max are macros, as they are after windows.h.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/quaternion_geometric.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/geometric.hpp>
#pragma pop_macro("max")
#pragma pop_macro("min")

#include "curve/base/names.hpp"
#include "curve/math/vector.hpp"

namespace keyrail {

using Vec3 = glm::dvec3;
using Quat = glm::dquat;

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;
inline constexpr double kRadiansADegree = kRadiansPerDegree;  ///< Its name in version 0.1.

inline Vec3 to_vec3(std::span<const double> v) { return {v[0], v[1], v[2]}; }
/// From [x, y, z, w].
inline Quat to_quat(std::span<const double> v) { return {v[3], v[0], v[1], v[2]}; }
inline Vector to_vector(const Vec3& v) { return {v.x, v.y, v.z}; }
/// As [x, y, z, w].
inline Vector to_vector(const Quat& q) { return {q.x, q.y, q.z, q.w}; }
inline Vec3 vector_part(const Quat& q) { return {q.x, q.y, q.z}; }
inline Quat conjugated(const Quat& q) { return {q.w, -q.x, -q.y, -q.z}; }
inline Quat identity_rotation() { return {1, 0, 0, 0}; }

/// Whichever of q and -q is in the hemisphere of `reference`.
inline Quat aligned(const Quat& q, const Quat& reference) { return glm::dot(q, reference) < 0 ? -q : q; }

/// A length this near to 1 differs from it only by rounding.
inline constexpr double kUnitRounding = 3e-16;

/// Scales a quaternion to unit length. One that is already unit length, to within rounding, is returned
/// unchanged. Zero gives the identity.
Quat normalised(const Quat& q);

/// The rotation about `turn` by its length in radians.
Quat from_rotation_vector(const Vec3& turn);
/// The rotation vector of a unit quaternion, the short way.
Vec3 rotation_vector(const Quat& q);
/// The angle of the shortest rotation from one to the other: radians, from 0 to pi.
double angle_between(const Quat& a, const Quat& b);

/// The order in which three angles are applied. The first six turn about the world's fixed axes, as Blender
/// and Maya do. The intrinsic ones turn about the object's own, moving axes, as three.js and Godot do.
enum class EulerOrder : std::uint8_t {
  xyz,
  xzy,
  yxz,
  yzx,
  zxy,
  zyx,
  intrinsic_xyz,
  intrinsic_xzy,
  intrinsic_yxz,
  intrinsic_yzx,
  intrinsic_zxy,
  intrinsic_zyx,
};

inline constexpr auto kEulerOrders = choices<EulerOrder>({
    {"xyz", EulerOrder::xyz},
    {"xzy", EulerOrder::xzy},
    {"yxz", EulerOrder::yxz},
    {"yzx", EulerOrder::yzx},
    {"zxy", EulerOrder::zxy},
    {"zyx", EulerOrder::zyx},
    {"intrinsic-xyz", EulerOrder::intrinsic_xyz},
    {"intrinsic-xzy", EulerOrder::intrinsic_xzy},
    {"intrinsic-yxz", EulerOrder::intrinsic_yxz},
    {"intrinsic-yzx", EulerOrder::intrinsic_yzx},
    {"intrinsic-zxy", EulerOrder::intrinsic_zxy},
    {"intrinsic-zyx", EulerOrder::intrinsic_zyx},
});

constexpr bool is_intrinsic(EulerOrder order) { return order >= EulerOrder::intrinsic_xyz; }

/// The fixed-axis order that gives the same rotation from the same angles: zyx for intrinsic-xyz, and so on.
constexpr EulerOrder fixed_axis_order(EulerOrder order) {
  using enum EulerOrder;
  constexpr std::array kFixed{xyz, xzy, yxz, yzx, zxy, zyx, zyx, yzx, zxy, xzy, yxz, xyz};
  return kFixed.at(static_cast<std::size_t>(order));
}

/// How three Euler angles are read. They are always degrees, listed as [x, y, z], whatever the order in which
/// they are applied.
struct EulerAxes {
  EulerOrder order = EulerOrder::xyz;
  Vec3 signs{1, 1, 1};  ///< -1 for an angle that counts the other way round, as two of Unreal's do.

  [[nodiscard]] Quat rotation(const Vec3& degrees) const;
  /// Radians per second about the fixed axes, for angles that change by `rates` degrees per second.
  [[nodiscard]] Vec3 angular_velocity(const Vec3& degrees, const Vec3& rates) const;
  /// The angle in the middle of the order is within 90 degrees of zero, and the other two within 180. In
  /// gimbal lock, the last in the order is 0.
  [[nodiscard]] Vec3 angles(const Quat& rotation) const;
  /// Of all the angles that give the rotation, those nearest to `previous`, so that a sequence has no jumps.
  [[nodiscard]] Vec3 angles_near(const Quat& rotation, const Vec3& previous) const;
};

}  // namespace keyrail
