#pragma once

#include <cmath>

#include "curve/math/quaternion.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {

/// Turns Euler angles into a quaternion: the product of three turns, multiplied out. It has no branches, so
/// it vectorises.
class EulerProduct {
 public:
  /// Whole turns are taken off exactly from angles below this.
  static constexpr double kMostDegrees = 1e15;

  explicit EulerProduct(const EulerAxes& axes);

  [[nodiscard]] Quat operator()(const Vec3& degrees) const {
    const auto [sx, cx] = half(degrees.x * signs_.x);
    const auto [sy, cy] = half(degrees.y * signs_.y);
    const auto [sz, cz] = half(degrees.z * signs_.z);
    // Adding zero turns -0 into 0.
    return {cx * cy * cz + mixed_.w * (sx * sy * sz) + 0, sx * cy * cz + mixed_.x * (cx * sy * sz) + 0,
            cx * sy * cz + mixed_.y * (sx * cy * sz) + 0, cx * cy * sz + mixed_.z * (sx * sy * cz) + 0};
  }

 private:
  static SineCosine half(double degrees) {
    return sine_cosine((degrees - 720 * std::trunc(degrees / 720)) * kRadiansPerDegree / 2);
  }

  Vec3 signs_;
  Quat mixed_;  ///< The sign of each component's second term, which is all that the order decides.
};

}  // namespace keyrail
