#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

namespace keyrail {

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

/// Term n is that of x^n in the Taylor series of cos(x) + sin(x).
inline constexpr auto kSineSeries = [] {
  std::array<double, 22> terms{1, 1};
  for (std::size_t n = 2; n < terms.size(); ++n) terms[n] = -terms[n - 2] / static_cast<double>(n * (n - 1));
  return terms;
}();

/// The Taylor series of cos(x) and sin(x) / x, to that many terms each, from the square of x.
template <std::size_t Terms>
inline SineCosine sinc_and_cosine(double square) {
  static_assert(2 * Terms <= kSineSeries.size());
  double cosine = kSineSeries[2 * Terms - 2];
  double sinc = kSineSeries[2 * Terms - 1];
#pragma GCC unroll 16
  for (std::size_t k = 2; k <= Terms; ++k) {
    cosine = cosine * square + kSineSeries[2 * (Terms - k)];
    sinc = sinc * square + kSineSeries[2 * (Terms - k) + 1];
  }
  return {sinc, cosine};
}

/// Adding this to a number rounds it to a whole one, which is then in the lowest bits.
inline constexpr double kRounder = 0x1.8p52;

/// The sine and cosine of some quarter turns and x radians. x must be within about an eighth of a turn of 0,
/// and `shifted_quarters` is the number of quarter turns plus kRounder.
inline SineCosine sine_cosine_past(double shifted_quarters, double x) {
  // Estrin's scheme, whose multiplications the CPU can do in parallel.
  const double x2 = x * x;
  const double x4 = x2 * x2;
  const auto two = [x2](std::size_t n) { return kSineSeries[n] + kSineSeries[n + 2] * x2; };
  const double sine = x + x * x2 * (two(3) + two(7) * x4 + (two(11) + kSineSeries[15] * x4) * (x4 * x4));
  const double cosine = std::sqrt(1 - sine * sine);
  const auto quadrant = std::bit_cast<std::uint64_t>(shifted_quarters);
  const double first = (quadrant & 1U) != 0 ? cosine : sine;
  const double second = (quadrant & 1U) != 0 ? sine : cosine;
  const auto negated = [](double number, std::uint64_t by_second_bit) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(number) ^ (by_second_bit >> 1U << 63U));
  };
  return {negated(first, quadrant), negated(second, quadrant + 1)};
}

/// The sine and cosine of an angle in radians, with no branch or library call, so that it vectorises and
/// gives the same bits on every system. It is exact to rounding up to a million radians. Beyond that, its
/// error is about that of the angle's own last digit.
inline SineCosine sine_cosine(double angle) {
  const double shifted = angle * (2 / std::numbers::pi) + kRounder;
  const double quarters = shifted - kRounder;
  // A quarter turn in three parts, of which the first two multiply exactly (Cody and Waite 1980).
  const double rest =
      angle - quarters * 0x1.921fb544p0 - quarters * 0x1.0b4611a6p-34 - quarters * 0x1.3198a2e037073p-69;
  // An angle so large that it has no fraction leaves any remainder at all.
  constexpr double kWidest = 0.8;
  const double low = rest < -kWidest ? -kWidest : rest;
  return sine_cosine_past(shifted, low > kWidest ? kWidest : low);
}

/// The sine and cosine of half an angle in degrees, as a quaternion needs them. Exact to rounding at any
/// size.
SineCosine half_angle(double degrees);
/// Replaces each angle with the sine of half_angle(), and writes the cosine to `cosines`.
void half_angles(std::span<double> degrees, double* cosines);

}  // namespace keyrail
