// A plain loop, which the compiler vectorises once for each of Highway's instruction sets.

#include "camera/aim/look.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "camera/aim/look.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyrail::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace {

HWY_FLATTEN void look_on_target(const double* eyes, const double* targets, std::size_t count, Vec3 up,
                                double* HWY_RESTRICT out) {
  for (std::size_t i = 0; i < count; ++i) {
    const Quat q = look_at({eyes[3 * i], eyes[3 * i + 1], eyes[3 * i + 2]},
                           {targets[3 * i], targets[3 * i + 1], targets[3 * i + 2]}, up);
    out[4 * i] = q.x;
    out[4 * i + 1] = q.y;
    out[4 * i + 2] = q.z;
    out[4 * i + 3] = q.w;
  }
}

}  // namespace
}  // namespace keyrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyrail {

HWY_EXPORT(look_on_target);

void look_at_all(std::span<const double> eyes, std::span<const double> targets, const Vec3& up, double* out) {
  HWY_DYNAMIC_DISPATCH(look_on_target)(eyes.data(), targets.data(), eyes.size() / 3, up, out);
}

}  // namespace keyrail
#endif
