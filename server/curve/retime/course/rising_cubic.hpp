#pragma once

#include <algorithm>
#include <cmath>

namespace keyrail {

/// A cubic in u that rises from 0 at u = 0 to `rise` at u = 1.
class RisingCubic {
 public:
  RisingCubic() = default;
  /// The slopes are per unit of u. For it never to fall, each should be from 0 to three times the rise.
  RisingCubic(double rise, double first_slope, double last_slope)
      : rise_(rise), first_(first_slope), last_(last_slope) {}

  [[nodiscard]] double rise() const { return rise_; }
  [[nodiscard]] double at(double u) const {
    return u * (u * (3 - 2 * u) * rise_ + (1 - u) * ((1 - u) * first_ - u * last_));
  }
  [[nodiscard]] double slope(double u) const {
    return 6 * u * (1 - u) * rise_ + (1 - u) * (1 - 3 * u) * first_ + u * (3 * u - 2) * last_;
  }

  /// The u from 0 to 1 at which it reaches `value`: Newton's method, kept in a bracket by bisection.
  [[nodiscard]] double invert(double value) const {
    constexpr int kMostSteps = 60;
    // Newton's method squares the error, so the step after one this small would be lost in rounding.
    constexpr double kLastStep = 1e-8;
    if (!(value > 0)) return 0;
    if (value >= rise_) return 1;
    double low = 0;
    double high = 1;
    double u = value / rise_;
    for (int step = 0; step < kMostSteps; ++step) {
      const double excess = at(u) - value;
      (excess < 0 ? low : high) = u;
      const double next = u - excess / slope(u);
      if (std::abs(next - u) < kLastStep) return std::clamp(next, 0.0, 1.0);
      u = next > low && next < high ? next : (low + high) / 2;
    }
    return u;
  }

 private:
  double rise_ = 0;
  double first_ = 0;
  double last_ = 0;
};

}  // namespace keyrail
