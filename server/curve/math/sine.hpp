#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace keyrail {

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

/// The Taylor series of cos(x) and sin(x) / x, to that many terms each, from the square of x.
template <std::size_t Terms>
inline SineCosine sinc_and_cosine(double square) {
  static constexpr auto kSeries = [] {
    std::array<double, 2 * Terms> terms{1, 1};
    for (std::size_t n = 2; n < terms.size(); ++n)
      terms[n] = -terms[n - 2] / static_cast<double>(n * (n - 1));
    return terms;
  }();
  double cosine = kSeries[2 * Terms - 2];
  double sinc = kSeries[2 * Terms - 1];
#pragma GCC unroll 16
  for (std::size_t k = 2; k <= Terms; ++k) {
    cosine = cosine * square + kSeries[2 * (Terms - k)];
    sinc = sinc * square + kSeries[2 * (Terms - k) + 1];
  }
  return {sinc, cosine};
}

/// The sine and cosine of an angle in radians, with no branch or library call, so that it vectorises and
/// gives the same bits on every system. It is exact to rounding up to a million radians. Beyond that, its
/// error is about that of the angle's own last digit.
inline SineCosine sine_cosine(double angle) {
  // Adding this rounds to a whole number, which is then in the lowest bits.
  constexpr double kRounder = 0x1.8p52;
  const double shifted = angle * (2 / std::numbers::pi) + kRounder;
  const double quarters = shifted - kRounder;
  // A quarter turn in three parts, of which the first two multiply exactly (Cody and Waite 1980).
  const double rest =
      angle - quarters * 0x1.921fb544p0 - quarters * 0x1.0b4611a6p-34 - quarters * 0x1.3198a2e037073p-69;
  // An angle so large that it has no fraction leaves any remainder at all.
  constexpr double kWidest = 0.8;
  const double low = rest < -kWidest ? -kWidest : rest;
  const double x = low > kWidest ? kWidest : low;
  const auto [sinc, cosine] = sinc_and_cosine<9>(x * x);
  const auto quadrant = std::bit_cast<std::uint64_t>(shifted);
  const double first = (quadrant & 1U) != 0 ? cosine : x * sinc;
  const double second = (quadrant & 1U) != 0 ? x * sinc : cosine;
  return {(quadrant & 2U) != 0 ? -first : first, ((quadrant + 1) & 2U) != 0 ? -second : second};
}

}  // namespace keyrail
