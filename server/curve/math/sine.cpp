#include "curve/math/sine.hpp"

#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

/// Whole turns can be taken off exactly from angles below this.
constexpr double kMostDegrees = 1e15;

double bounded_degrees(double degrees) {
  return std::abs(degrees) < kMostDegrees ? degrees : std::fmod(degrees, 720);
}

inline SineCosine bounded_half_angle(double degrees) {
  const double shifted = degrees * (1.0 / 180) + kRounder;
  return sine_cosine_past(shifted, (degrees - 180 * (shifted - kRounder)) * (std::numbers::pi / 360));
}

}  // namespace

SineCosine half_angle(double degrees) { return bounded_half_angle(bounded_degrees(degrees)); }

void half_angles(std::span<double> degrees, double* cosines) {
  for (double& angle : degrees.subspan(count_within(degrees, 1 - kMostDegrees, kMostDegrees)))
    angle = bounded_degrees(angle);
  simd_for(degrees.size(), [=](std::size_t i) {
    const SineCosine half = bounded_half_angle(degrees[i]);
    degrees[i] = half.sine;
    cosines[i] = half.cosine;
  });
}

}  // namespace keyrail
