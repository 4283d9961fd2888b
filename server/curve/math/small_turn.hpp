#pragma once

#include <array>

#include "curve/math/quaternion.hpp"

namespace keyrail {

/// The square of the largest angle, in radians, that small_turn() accepts: a little over half a turn.
inline constexpr double kSmallTurnSquared = 10;

/// from_rotation_vector() for small angles, by the Taylor series of cos(a) and sin(a) / a, which are exact to
/// rounding in that range. It has no square root, branch or library call, so it vectorises, and gives the
/// same bits on every system.
inline Quat small_turn(const Vec3& turn) {
  constexpr std::size_t kTerms = 11;
  static constexpr auto kSeries = [] {
    std::array<double, 2 * kTerms> terms{1, 1};
    for (std::size_t n = 2; n < terms.size(); ++n)
      terms[n] = -terms[n - 2] / static_cast<double>(n * (n - 1));
    return terms;
  }();
  const double square = glm::dot(turn, turn) / 4;
  double cosine = kSeries[2 * kTerms - 2];
  double sinc = kSeries[2 * kTerms - 1];
#pragma GCC unroll 16
  for (std::size_t k = 2; k <= kTerms; ++k) {
    cosine = cosine * square + kSeries[2 * (kTerms - k)];
    sinc = sinc * square + kSeries[2 * (kTerms - k) + 1];
  }
  return {cosine, turn * (sinc / 2)};
}

/// Writes start * small_turn(turn * u) as [x, y, z, w] for each time, where u = (time - from) * rate. `out`
/// must have room for four numbers per time.
void sample_slerp(const Quat& start, const Vec3& turn, double from, double rate,
                  std::span<const double> times, double* out);

}  // namespace keyrail
