#include "curve/math/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curve/math/simd.cpp"
#include <hwy/foreach_target.h>  // Must come before highway.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyrail::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)
namespace {

namespace hn = hwy::HWY_NAMESPACE;

std::size_t lanes_on_target() { return hn::Lanes(hn::ScalableTag<double>{}); }

std::size_t count_on_target(std::span<const double> numbers, double low, double high) {
  const hn::ScalableTag<double> tag;
  std::size_t count = 0;
  for (; count + hn::Lanes(tag) <= numbers.size(); count += hn::Lanes(tag)) {
    const auto some = hn::LoadU(tag, &numbers[count]);
    if (!hn::AllTrue(tag, hn::And(hn::Ge(some, hn::Set(tag, low)), hn::Lt(some, hn::Set(tag, high))))) break;
  }
  while (count < numbers.size() && numbers[count] >= low && numbers[count] < high) ++count;
  return count;
}

}  // namespace
}  // namespace keyrail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyrail {

HWY_EXPORT(lanes_on_target);
HWY_EXPORT(count_on_target);

std::size_t simd_lanes() { return HWY_DYNAMIC_DISPATCH(lanes_on_target)(); }

std::size_t count_within(std::span<const double> numbers, double low, double high) {
  return HWY_DYNAMIC_DISPATCH(count_on_target)(numbers, low, high);
}

}  // namespace keyrail
#endif
