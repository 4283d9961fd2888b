#include "curve/spline/splice.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace keyrail {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();

/// Appends those segments and joints of a curve that start at or after `from`, and before `to`.
void append(const Curve& curve, double from, double to, Curve::Parts& parts, Timeline::Parts& timeline) {
  const Timeline& source = curve.timeline();
  const std::span<const double> starts = source.breaks().first(source.segments());
  const auto first = static_cast<std::size_t>(std::ranges::lower_bound(starts, from) - starts.begin());
  const auto end = static_cast<std::size_t>(std::ranges::lower_bound(starts, to) - starts.begin());
  if (first >= end) return;
  if (!source.eases().empty()) {
    timeline.eases.resize(timeline.breaks.size());
    timeline.eases.insert(timeline.eases.end(), &source.eases()[first], source.eases().data() + end);
  }
  timeline.breaks.insert(timeline.breaks.end(), &starts[first], starts.data() + end);
  timeline.joints.insert(timeline.joints.end(),
                         std::ranges::lower_bound(source.joints(), from, {}, &Joint::time),
                         std::ranges::lower_bound(source.joints(), to, {}, &Joint::time));
  const std::span<const double> last = curve.coefficients(end - 1);
  parts.coefficients.insert(parts.coefficients.end(), curve.coefficients(first).data(),
                            last.data() + last.size());
}

}  // namespace

Curve splice(const Curve& whole, const Curve& patch, std::optional<double> from, std::optional<double> to) {
  Curve::Parts parts{.dimension = whole.dimension(),
                     .degree = whole.degree(),
                     .last_value = to ? whole.last_value() : patch.last_value(),
                     .is_local = true,
                     .magnitude = std::max(whole.magnitude(), patch.magnitude())};
  Timeline::Parts timeline{.before = whole.span().before, .after = whole.span().after};
  const std::size_t most = whole.timeline().segments() + patch.timeline().segments();
  parts.coefficients.reserve(most * whole.coefficients(0).size() + Curve::kPadding);
  timeline.breaks.reserve(most + 1);
  timeline.joints.reserve(most);

  append(whole, -kForever, from.value_or(-kForever), parts, timeline);
  append(patch, from.value_or(-kForever), to.value_or(kForever), parts, timeline);
  append(whole, to.value_or(kForever), kForever, parts, timeline);
  if (!timeline.eases.empty()) timeline.eases.resize(timeline.breaks.size());
  timeline.breaks.push_back(to ? whole.span().end : patch.span().end);
  parts.timeline = Timeline(std::move(timeline));
  return Curve(std::move(parts));
}

}  // namespace keyrail
