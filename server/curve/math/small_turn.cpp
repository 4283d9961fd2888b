// A plain loop, which the compiler vectorises once for each of Highway's instruction sets.

#include "curve/math/small_turn.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curve/math/small_turn.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyrail::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace {

HWY_FLATTEN void slerp_on_target(Quat start, Vec3 turn, double from, double rate,
                                 std::span<const double> times, double* HWY_RESTRICT out) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Quat q = start * small_turn(turn * ((times[i] - from) * rate));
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

HWY_EXPORT(slerp_on_target);

void sample_slerp(const Quat& start, const Vec3& turn, double from, double rate,
                  std::span<const double> times, double* out) {
  HWY_DYNAMIC_DISPATCH(slerp_on_target)(start, turn, from, rate, times, out);
}

}  // namespace keyrail
#endif
