#include "curve/spline/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/math/simd.hpp"

namespace keyrail {

Timeline::Timeline() {
  static const auto none = std::make_shared<const Times>();
  times_ = none;
}

Timeline::Timeline(Parts parts)
    : eases_(std::move(parts.eases)),
      span_{parts.breaks.front(), parts.breaks.back(), parts.before, parts.after},
      closed_(parts.closed),
      has_keys_(parts.has_keys) {
  const std::span<const double> ends = parts.breaks;
  std::vector<double> rates(ends.size() - 1);
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] = ends[i + 1] > ends[i] ? 1 / (ends[i + 1] - ends[i]) : 0;
  times_ = std::make_shared<const Times>(
      Times{IntervalIndex(std::move(parts.breaks)), std::move(rates), std::move(parts.joints)});
}

Timeline::Timeline(const Timeline& times, SharedRows<EasePtr> eases, const Span& modes)
    : times_(times.times_),
      eases_(std::move(eases)),
      span_{times.span_.start, times.span_.end, modes.before, modes.after} {
  if (!eases_.is_contiguous()) ease_array_ = std::make_shared<Lazy<std::vector<EasePtr>>>();
}

std::span<const EasePtr> Timeline::eases() const {
  if (!ease_array_) return {eases_.view().first, eases_.size()};
  return ease_array_->get([this] {
    auto array = std::make_unique<std::vector<EasePtr>>();
    eases_.copy(0, eases_.size(), *array);
    return array;
  });
}

Cursor Timeline::locate(double time, Side side) const {
  if (side == Side::arriving && time <= span_.start) return {0, 0, Side::leaving};
  if (side == Side::leaving && time >= span_.end) return {segments() - 1, 1, Side::arriving};
  const std::size_t segment = side == Side::leaving ? index().find(time) : index().find_ending(time);
  const double from = breaks()[segment];
  const double to = breaks()[segment + 1];
  if (time == to) return {segment, 1, side};
  // Without an ease, multiply as the sampler does, to get the same bits. With one, divide, which lands
  // exactly on the ease's steps more often.
  return {segment, ease(segment) == nullptr ? (time - from) * rates()[segment] : (time - from) / (to - from),
          side};
}

Jet Timeline::progress(const Cursor& at) const {
  const Ease* shaping = ease(at.segment);
  return shaping == nullptr ? Jet{at.u, 1} : shaping->at(at.u, at.side);
}

SegmentRun Timeline::first_run(std::span<const double> times, std::span<double> s) const {
  // NOLINTNEXTLINE(readability-simplify-boolean-expr): the other form would let NaN through.
  if (times.empty() || !(times[0] >= span_.start && times[0] < span_.end)) return {};
  const std::size_t segment = index().find(times[0]);
  const double from = breaks()[segment];
  const double to = breaks()[segment + 1];
  const Ease* shaping = ease(segment);
  // A key's own time is not eased, and neither is a time so near to it that u might round to 0.
  constexpr double kRounding = std::numeric_limits<double>::epsilon();
  const double low = shaping == nullptr ? from : from + kRounding * std::max(std::abs(from), to - from);
  const std::size_t count = count_within(times.first(std::min(times.size(), s.size())), low, to);
  if (shaping == nullptr) {
    simd_for(count, [=, rate = rates()[segment]](std::size_t i) { s[i] = (times[i] - from) * rate; });
  } else {
    simd_for(count, [=](std::size_t i) { s[i] = (times[i] - from) / (to - from); });
    shaping->to_progress(s.first(count));
  }
  return {segment, count};
}

Instant instant_around(const Cursor& at) {
  const double from = std::clamp(at.u - kInstant / 2, 0.0, 1 - kInstant);
  return {{at.segment, from, Side::leaving}, {at.segment, std::min(1.0, from + kInstant), Side::arriving}};
}

}  // namespace keyrail
