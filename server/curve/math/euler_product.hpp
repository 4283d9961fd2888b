#pragma once

#include <span>

#include "curve/math/quaternion.hpp"

namespace keyrail {

/// Turns samples of Euler angles into quaternions: the product of three turns, multiplied out. It is several
/// times as fast as EulerAxes::rotation(), and differs from it by rounding.
class EulerProduct {
 public:
  explicit EulerProduct(const EulerAxes& axes);

  [[nodiscard]] Quat operator()(const Vec3& degrees) const;
  /// The same for each of at most kBlockRows rows of angles. It overwrites `degrees`.
  void sample(std::span<double> degrees, double* out) const;

 private:
  /// From the sines and cosines of the half angles. It has no branches, so it vectorises.
  [[nodiscard]] Quat product(const Vec3& sines, const Vec3& cosines) const;

  Vec3 signs_;
  Quat mixed_;  ///< The sign of each component's second term, which is all that the order decides.
};

}  // namespace keyrail
