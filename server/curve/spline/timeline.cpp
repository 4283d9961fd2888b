#include "curve/spline/timeline.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {

Timeline::Timeline(Parts parts)
    : index_(std::move(parts.breaks)),
      rates_(segments()),
      eases_(std::move(parts.eases)),
      joints_(std::move(parts.joints)),
      span_{breaks().front(), breaks().back(), parts.before, parts.after},
      closed_(parts.closed),
      has_keys_(parts.has_keys) {
  const std::span<const double> ends = breaks();
  for (std::size_t i = 0; i < rates_.size(); ++i)
    rates_[i] = ends[i + 1] > ends[i] ? 1 / (ends[i + 1] - ends[i]) : 0;
}

Cursor Timeline::locate(double time, Side side) const {
  if (side == Side::arriving && time <= span_.start) return {0, 0, Side::leaving};
  if (side == Side::leaving && time >= span_.end) return {segments() - 1, 1, Side::arriving};
  const std::size_t segment = side == Side::leaving ? index_.find(time) : index_.find_ending(time);
  const double from = breaks()[segment];
  const double to = breaks()[segment + 1];
  if (time == to) return {segment, 1, side};
  // Without an ease, multiply as the sampler does, to get the same bits. With one, divide, which lands
  // exactly on the ease's steps more often.
  return {segment, ease(segment) == nullptr ? (time - from) * rates_[segment] : (time - from) / (to - from),
          side};
}

Jet Timeline::progress(const Cursor& at) const {
  const Ease* shaping = ease(at.segment);
  return shaping == nullptr ? Jet{at.u, 1} : shaping->at(at.u, at.side);
}

double Timeline::time_of(std::size_t segment, double u) const {
  const double from = breaks()[segment];
  const double to = breaks()[segment + 1];
  return u >= 1 ? to : std::clamp(from + u * (to - from), from, to);
}

Instant instant_around(const Cursor& at) {
  const double from = std::clamp(at.u - kInstant / 2, 0.0, 1 - kInstant);
  return {{at.segment, from, Side::leaving}, {at.segment, std::min(1.0, from + kInstant), Side::arriving}};
}

}  // namespace keyrail
