#include "curve/math/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curve/math/simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyrail::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace {

std::size_t lanes_on_target() { return hwy::HWY_NAMESPACE::Lanes(hwy::HWY_NAMESPACE::ScalableTag<double>{}); }

}  // namespace
}  // namespace keyrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyrail {

HWY_EXPORT(lanes_on_target);

std::size_t simd_lanes() { return HWY_DYNAMIC_DISPATCH(lanes_on_target)(); }

}  // namespace keyrail
#endif
