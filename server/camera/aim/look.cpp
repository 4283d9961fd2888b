#include "camera/aim/look.hpp"

#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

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

}  // namespace keyrail
