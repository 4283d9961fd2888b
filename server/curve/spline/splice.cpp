#include "curve/spline/splice.hpp"

#include <array>
#include <cstring>
#include <utility>

namespace keyrail {
namespace {

bool have_same_bits(std::span<const double> a, std::span<const double> b) {
  return a.size() == b.size() && (a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0);
}

bool have_same_bits(std::span<const Joint> a, std::span<const Joint> b) {
  return std::ranges::equal(
      a, b, [](const Joint& x, const Joint& y) { return x.time == y.time && x.cut == y.cut; });
}

/// A list that is the start of an old one, a new middle, and the end of the old one.
template <class Value>
struct SplicedList {
  std::array<std::span<const Value>, 3> parts;

  [[nodiscard]] std::size_t size() const { return parts[0].size() + parts[1].size() + parts[2].size(); }

  [[nodiscard]] bool equals(std::span<const Value> other) const {
    if (other.size() != size()) return false;
    for (const std::span<const Value> part : parts) {
      if (part.data() != other.data() && !have_same_bits(part, other.first(part.size()))) return false;
      other = other.subspan(part.size());
    }
    return true;
  }

  [[nodiscard]] std::vector<Value> joined() const {
    std::vector<Value> all;
    all.reserve(size());
    for (const std::span<const Value> part : parts) all.insert(all.end(), part.begin(), part.end());
    return all;
  }
};

}  // namespace

Splice::Splice(const Curve& whole, const Curve& patch, std::optional<double> from, std::optional<double> to)
    : whole_(whole),
      patch_(patch),
      from_(from),
      to_(to),
      removed_(segments_of(whole)),
      added_(segments_of(patch)) {}

Splice::Segments Splice::segments_of(const Curve& curve) const {
  const std::span<const double> starts = curve.timeline().breaks().first(curve.timeline().segments());
  const auto count_before = [&](double time) {
    return static_cast<std::size_t>(std::ranges::lower_bound(starts, time) - starts.begin());
  };
  return {from_ ? count_before(*from_) : 0, to_ ? count_before(*to_) : starts.size()};
}

bool Splice::is_seamless() const {
  const auto is_same = [&](std::size_t old_segment, std::size_t new_segment) {
    return have_same_bits(whole_.timeline().breaks().subspan(old_segment, 2),
                          patch_.timeline().breaks().subspan(new_segment, 2)) &&
           have_same_bits(whole_.coefficients(old_segment), patch_.coefficients(new_segment));
  };
  return removed_.first < removed_.end && added_.first < added_.end &&
         (!from_ || is_same(removed_.first, added_.first)) &&
         (!to_ || is_same(removed_.end - 1, added_.end - 1));
}

Timeline Splice::times(const Timeline* like) const {
  const Timeline& whole = whole_.timeline();
  const Timeline& patch = patch_.timeline();
  const SplicedList<double> breaks{{whole.breaks().first(removed_.first),
                                    patch.breaks().first(added_.end).subspan(added_.first),
                                    to_ ? whole.breaks().subspan(removed_.end) : patch.breaks().last(1)}};
  const auto joint_at = [](const Timeline& timeline, double time) {
    return std::ranges::lower_bound(timeline.joints(), time, {}, &Joint::time);
  };
  const double from = from_.value_or(-INFINITY);
  const double to = to_.value_or(INFINITY);
  const SplicedList<Joint> joints{{std::span(whole.joints().begin(), joint_at(whole, from)),
                                   std::span(joint_at(patch, from), joint_at(patch, to)),
                                   std::span(joint_at(whole, to), whole.joints().end())}};
  for (const Timeline* known : {&whole, like}) {
    if (known != nullptr && breaks.equals(known->breaks()) && joints.equals(known->joints()))
      return {*known, {}, whole.span()};
  }
  return Timeline({.breaks = breaks.joined(), .joints = joints.joined()});
}

/// Empty if the largest segment is among those replaced, so that all must be looked at again.
std::optional<double> Splice::magnitude() const {
  const auto largest = [](const Curve& curve, Segments segments) {
    double most = 0;
    for (std::size_t segment = segments.first; segment < segments.end; ++segment)
      most = std::max(most, curve.magnitude(segment));
    return most;
  };
  const double added = largest(patch_, added_);
  if (added >= whole_.magnitude()) return added;
  return largest(whole_, removed_) < whole_.magnitude() ? std::optional(whole_.magnitude()) : std::nullopt;
}

Curve Splice::curve(const Timeline* like) const {
  SharedRows<EasePtr> eases = rows(whole_.timeline().ease_rows(), patch_.timeline().ease_rows(),
                                   [](const EasePtr& ease) { return ease != nullptr; });
  std::vector<double> added;
  patch_.coefficient_rows().copy(added_.first, added_.end, added);
  return {{.timeline = Timeline(times(like), std::move(eases), whole_.span()),
           .dimension = whole_.dimension(),
           .degree = whole_.degree(),
           .last_value = to_ ? whole_.last_value() : patch_.last_value(),
           .is_local = true,
           .magnitude = magnitude()},
          whole_.coefficient_rows().replaced(removed_.first, removed_.end, std::move(added))};
}

}  // namespace keyrail
