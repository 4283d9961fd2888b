#pragma once

#include <cstdint>
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/quaternion_geometric.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/geometric.hpp>
#include <numbers>
#include <span>

#include "curve/base/names.hpp"
#include "curve/math/vector.hpp"

namespace keyrail {

using Vec3 = glm::dvec3;
using Quat = glm::dquat;

inline constexpr double kRadiansPerDegree = std::numbers::pi / 180;

inline Vec3 to_vec3(std::span<const double> v) { return {v[0], v[1], v[2]}; }
/// From [x, y, z, w].
inline Quat to_quat(std::span<const double> v) { return {v[3], v[0], v[1], v[2]}; }
inline Vector to_vector(const Vec3& v) { return {v.x, v.y, v.z}; }
/// As [x, y, z, w].
inline Vector to_vector(const Quat& q) { return {q.x, q.y, q.z, q.w}; }
inline Vec3 vector_part(const Quat& q) { return {q.x, q.y, q.z}; }
inline Quat conjugated(const Quat& q) { return {q.w, -q.x, -q.y, -q.z}; }
inline Quat identity_rotation() { return {1, 0, 0, 0}; }

/// Whichever of q and -q is in the hemisphere of `near`.
inline Quat aligned(const Quat& q, const Quat& near) { return glm::dot(q, near) < 0 ? -q : q; }

/// Scales any quaternion but zero to unit length. One that is already so, to rounding, keeps its bits.
Quat normalised(const Quat& q);

/// The rotation about `turn` by its length in radians.
Quat from_rotation_vector(const Vec3& turn);
/// The rotation vector of a unit quaternion, the short way.
Vec3 rotation_vector(const Quat& q);
/// Radians, from 0 to pi.
double angle_between(const Quat& a, const Quat& b);

/// The fixed axes, in the order in which their angles are applied.
enum class EulerOrder : std::uint8_t { xyz, xzy, yxz, yzx, zxy, zyx };

inline constexpr auto kEulerOrders = choices<EulerOrder>({{"xyz", EulerOrder::xyz},
                                                          {"xzy", EulerOrder::xzy},
                                                          {"yxz", EulerOrder::yxz},
                                                          {"yzx", EulerOrder::yzx},
                                                          {"zxy", EulerOrder::zxy},
                                                          {"zyx", EulerOrder::zyx}});

/// What three angles mean. They are always degrees about X, Y and Z, whatever the order.
struct EulerAxes {
  EulerOrder order = EulerOrder::xyz;
  Vec3 signs{1, 1, 1};  ///< -1 for an angle that counts the other way round, as two of Unreal's do.

  [[nodiscard]] Quat rotation(const Vec3& degrees) const;
  /// Radians a second about the fixed axes, for angles that change by `rates` degrees a second.
  [[nodiscard]] Vec3 angular_velocity(const Vec3& degrees, const Vec3& rates) const;
  /// The middle angle is within 90 degrees and the others within 180. In gimbal lock the last is 0.
  [[nodiscard]] Vec3 angles(const Quat& rotation) const;
  /// Of all the angles that give the rotation, those nearest to `previous`, so that a sequence has no jumps.
  [[nodiscard]] Vec3 angles_near(const Quat& rotation, const Vec3& previous) const;
};

}  // namespace keyrail
