#pragma once

#include <array>

#include "curve/math/quaternion.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {

/// The cumulative cubic Bernstein basis: B1 + B2 + B3, B2 + B3, and B3.
inline std::array<double, 3> cumulative_basis(double s) {
  const double r = 1 - s;
  return {1 - r * r * r, s * s * (3 - 2 * s), s * s * s};
}

/// A cumulative cubic Bezier on the unit sphere, ready to evaluate. It has no branches, so it vectorises.
class SphereBezier {
 public:
  SphereBezier(const Quat& start, const std::array<Vec3, 3>& turns) : start_(start) {
    for (std::size_t k = 0; k < turns.size(); ++k) {
      const double angle = glm::length(turns[k]);
      axes_[k] = angle > 0 ? turns[k] * (1 / angle) : Vec3(0);
      half_angles_[k] = angle / 2;
    }
  }

  [[nodiscard]] Quat operator()(double s) const {
    const std::array<double, 3> shares = cumulative_basis(s);
    return start_ * turn(0, shares[0]) * turn(1, shares[1]) * turn(2, shares[2]);
  }

 private:
  [[nodiscard]] Quat turn(std::size_t k, double share) const {
    const auto [sine, cosine] = sine_cosine(half_angles_[k] * share);
    return {cosine, axes_[k] * sine};
  }

  Quat start_;
  std::array<Vec3, 3> axes_;
  std::array<double, 3> half_angles_;
};

}  // namespace keyrail
