#pragma once

#include "curve/math/quaternion.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {

/// The square of the largest angle, in radians, that small_turn() accepts: a little over half a turn.
inline constexpr double kSmallTurnSquared = 10;

/// from_rotation_vector() for small angles, by the Taylor series of cos(a) and sin(a) / a, which are exact to
/// rounding in that range. It has no square root, branch or library call, so it vectorises, and gives the
/// same bits on every system.
inline Quat small_turn(const Vec3& turn) {
  const auto [sinc, cosine] = sinc_and_cosine<11>(glm::dot(turn, turn) / 4);
  return {cosine, turn * (sinc / 2)};
}

/// Writes start * small_turn(turn * u) as [x, y, z, w] for each time, where u = (time - from) * rate. `out`
/// must have room for four numbers per time. x is NaN where the turn is too large for small_turn().
void sample_slerp(const Quat& start, const Vec3& turn, double from, double rate,
                  std::span<const double> times, double* out);

}  // namespace keyrail
