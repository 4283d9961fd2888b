#pragma once

// The commonest aim: at a target, with a level horizon. It has no branches, so the compiler can use SIMD.

#include <cmath>
#include <span>

#include "curve/math/quaternion.hpp"

namespace keyrail {

/// A target counts as being at the camera when it is within this share of the camera's distance from the
/// origin. Any nearer, the direction to it would be mostly rounding error.
inline constexpr double kCoincident = 1e-10;

/// The orientation of a camera with these unit vectors, which are at right angles (Shepperd 1978).
inline Quat orientation_from(const Vec3& forward, const Vec3& up) {
  const Vec3 x = glm::cross(forward, up);
  const Vec3& y = up;
  const Vec3 z = -forward;
  // Each candidate is the quaternion times one of its own components; the largest is the most precise.
  const auto larger = [](bool first, const Quat& a, const Quat& b) {
    return Quat(first ? a.w : b.w, first ? a.x : b.x, first ? a.y : b.y, first ? a.z : b.z);
  };
  const Quat by_w(1 + x.x + y.y + z.z, y.z - z.y, z.x - x.z, x.y - y.x);
  const Quat by_x(by_w.x, 1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z);
  const Quat by_y(by_w.y, by_x.y, 1 - x.x + y.y - z.z, y.z + z.y);
  const Quat by_z(by_w.z, by_x.z, by_y.z, 1 - x.x - y.y + z.z);
  const Quat q = larger(z.z >= 0, larger(by_w.w >= by_z.z, by_w, by_z), larger(by_x.x >= by_y.y, by_x, by_y));
  return q * (1 / std::sqrt(glm::dot(q, q)));
}

/// All in glTF's axes. NaN near the pole, near the target and at extreme scales, which need more care.
Quat look_at(const Vec3& eye, const Vec3& target, const Vec3& up);

/// Writes look_at() as [x, y, z, w] for rows of eyes and targets.
void look_at_all(std::span<const double> eyes, std::span<const double> targets, const Vec3& up, double* out);

/// Writes orientation_from() as [x, y, z, w] for rows of forward and up vectors.
void orientations_from(std::span<const double> forwards, std::span<const double> ups, double* out);

/// Turns a camera about its line of sight, counter-clockwise as seen from behind.
Quat rolled(const Quat& aimed, double degrees);

/// Replaces each of at most kBlockRows `rotations` with rolled(). It overwrites `degrees`.
void roll_all(std::span<double> rotations, std::span<double> degrees);

}  // namespace keyrail
