#include "camera/aim/look.hpp"

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {
namespace {

/// A quaternion repeats after two turns.
double within_two_turns(double degrees) {
  return std::abs(degrees) < 720 ? degrees : std::fmod(degrees, 720);
}

inline Quat rolled_within_two_turns(const Quat& aimed, double degrees) {
  const auto [sine, cosine] = sine_cosine(degrees * kRadiansPerDegree / 2);
  return aimed * Quat(cosine, 0, 0, sine);
}

}  // namespace

void look_at_all(std::span<const double> eyes, std::span<const double> targets, const Vec3& up, double* out) {
  simd_for(eyes.size() / 3, [=](std::size_t i) {
    set_row(out, i, look_at(vec3_row(eyes.data(), i), vec3_row(targets.data(), i), up));
  });
}

void orientations_from(std::span<const double> forwards, std::span<const double> ups, double* out) {
  simd_for(forwards.size() / 3, [=](std::size_t i) {
    set_row(out, i, orientation_from(vec3_row(forwards.data(), i), vec3_row(ups.data(), i)));
  });
}

Quat rolled(const Quat& aimed, double degrees) {
  return rolled_within_two_turns(aimed, within_two_turns(degrees));
}

void roll_all(std::span<double> rotations, std::span<double> degrees) {
  const std::size_t count = rotations.size() / 4;
  for (double& angle : degrees.subspan(0, count)) angle = within_two_turns(angle);
  simd_for(count, [rows = rotations.data(), degrees](std::size_t i) {
    set_row(rows, i, rolled_within_two_turns(quat_row(rows, i), degrees[i]));
  });
}

}  // namespace keyrail
