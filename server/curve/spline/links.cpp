#include "curve/spline/links.hpp"

#include <cmath>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

double closing_time(const TrackSpec& spec) {
  const double first = spec.times.front();
  const double last = spec.times.back();
  if (const std::optional<double> period = spec.settings.period) {
    if (first + *period > last) return first + *period;
    throw SpecError("out_of_range", {{}, "period"},
                    "A period of " + number_text(*period) +
                        " leaves no time for the closing segment. Make it more than " +
                        number_text(last - first) + ", or end on the first key's value.");
  }
  std::size_t intervals = 0;
  for (std::size_t key = 1; key < spec.keys(); ++key)
    intervals += spec.times[key] > spec.times[key - 1] ? 1 : 0;
  return last + (last - first) / static_cast<double>(intervals);
}

}  // namespace

Links::Links(const TrackSpec& spec) : spec_(&spec) {
  spec.check();
  size_ = spec.keys() - 1;
  end_ = spec.times.back();
  closed_ = spec.settings.closed && end_ > spec.times.front();
  const Seam seam = spec.settings.seam;
  if (closed_ && (seam == Seam::closing_segment || (seam == Seam::automatic && !spec.ends_as_it_starts()))) {
    ++size_;
    end_ = closing_time(spec);
    closing_value_ = Vector(spec.value(0));
    if (spec.settings.values_are_angles) {
      closing_value_ = nearest_turn(closing_value_, Vector(spec.value(spec.keys() - 1)));
    }
  }
  if (!std::isfinite(end_ - spec.times.front())) {
    throw SpecError("overflow", {spec.keys() - 1, "time"},
                    "The keys are so far apart that the track's duration overflows. Use smaller times.");
  }
}

Tcb Links::tcb(std::size_t key) const {
  const Tcb& defaults = spec_->settings.tcb;
  return {setting(spec_->tension, key).value_or(defaults.tension),
          setting(spec_->continuity, key).value_or(defaults.continuity),
          setting(spec_->bias, key).value_or(defaults.bias)};
}

Timeline::Parts Links::outline() const {
  const Extrapolation by_default = closed_ ? Extrapolation::loop : Extrapolation::hold;
  Timeline::Parts parts{.before = spec_->settings.before.value_or(by_default),
                        .after = spec_->settings.after.value_or(by_default),
                        .closed = closed_};
  parts.joints.reserve(size_);
  for (std::size_t link = 1; link < size_; ++link) {
    if (duration(link) > 0 && start(link) > start(0)) parts.joints.push_back({start(link), is_cut(link - 1)});
  }
  return parts;
}

}  // namespace keyrail
