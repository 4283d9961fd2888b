#include <cmath>

#include "curve/spline/slopes.hpp"

namespace keyrail {
namespace {

bool same_sign(double a, double b) { return (a > 0 && b > 0) || (a < 0 && b < 0); }

/// The weighted harmonic mean of two secants, or 0 at a peak or a plateau.
double inner_slope(const Chain& chain, std::size_t before, std::size_t after, std::size_t c) {
  const double s0 = chain.secant(before, c);
  const double s1 = chain.secant(after, c);
  if (!same_sign(s0, s1)) return 0;
  const double share = chain.duration(after) / (chain.duration(before) + chain.duration(after));
  return 3 / ((1 + share) / s0 + (2 - share) / s1);
}

/// The slope of the parabola through the three outermost keys, limited so that it cannot overshoot.
double end_slope(const Chain& chain, std::size_t outer, std::size_t inner, std::size_t c) {
  const double s0 = chain.secant(outer, c);
  const double s1 = chain.secant(inner, c);
  const double slope =
      s0 + (s0 - s1) * (chain.duration(outer) / (chain.duration(outer) + chain.duration(inner)));
  if (!same_sign(slope, s0)) return 0;
  return !same_sign(s0, s1) && std::abs(slope) > 3 * std::abs(s0) ? 3 * s0 : slope;
}

double slope_at(const Chain& chain, std::size_t j, std::size_t c) {
  if (chain.count == 1) return chain.secant(0, c);
  if (!chain.periodic && j == 0) return end_slope(chain, 0, 1, c);
  if (!chain.periodic && j == chain.count) return end_slope(chain, j - 1, j - 2, c);
  return inner_slope(chain, chain.before(j), chain.after(j), c);
}

}  // namespace

void monotone_slopes(const Chain& chain) {
  for (std::size_t j = 0; j <= chain.count; ++j) {
    for (std::size_t c = 0; c < chain.dimension; ++c) {
      const double slope = slope_at(chain, j, c);
      chain.set(j, c, slope, slope);
    }
  }
}

}  // namespace keyrail
