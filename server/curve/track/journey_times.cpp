// From distance back to time.

#include <algorithm>
#include <cmath>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/track/journey.hpp"

namespace keyrail {
namespace {

/// Every u at which an ease's progress passes `share`, including by jumping over it.
std::vector<double> ease_passings(const Ease& ease, double share) {
  std::vector<double> ends = ease.breaks();
  ends.push_back(1);
  std::vector<double> found;
  double from = 0;
  double reached = 0;
  for (const double to : ends) {
    WorkWatch::step();
    const double first = ease.at(from, Side::leaving).value;
    const double last = ease.at(to, Side::arriving).value;
    if ((share - reached) * (share - first) <= 0) found.push_back(from);
    if (first != last && (share - first) * (share - last) <= 0) found.push_back(ease.invert(share, from, to));
    from = to;
    reached = last;
  }
  if (found.empty()) found.push_back(1);
  return found;
}

double smooth_passing(const Curve& curve, double distance) {
  std::size_t low = 0;
  std::size_t high = curve.timeline().segments();
  while (high - low > 1) {
    const std::size_t middle = (low + high) / 2;
    (curve.coefficients(middle)[0] <= distance ? low : high) = middle;
  }
  const Polynomial cubic = curve.component(low, 0);
  if (distance <= cubic[0]) return curve.timeline().time_of(low, 0);
  const double u = solve_rising([&](double x) { return affine(cubic.jet(x), 1, -distance); }, 0, 1, 0.5);
  return curve.timeline().time_of(low, u);
}

}  // namespace

double Journey::keyed_time_at(const PathPoint& point) const {
  const Leg& leg = arcs().legs()[point.leg];
  return timeline_->time_of(leg.segment, leg.cursor_at(*timeline_, point.s).u);
}

std::vector<double> Journey::passings(double distance) const {
  if (pacing_.kind == Pacing::Kind::smooth) return {smooth_passing(measured().smooth, distance)};
  const double share = distance / length();
  std::vector<double> times =
      pacing_.kind == Pacing::Kind::eased ? ease_passings(*pacing_.ease, share) : std::vector{share};
  for (double& u : times)
    u = u >= 1 ? span().end : std::min(span().end, span().start + u * span().duration());
  return times;
}

double Journey::time_at(const PathPoint& point) const {
  if (!is_paced() || (!pacing_.moves_keys() && arcs().length(point.leg) == 0)) return keyed_time_at(point);
  if (!pacing_.moves_keys() && arcs().distance(point) == arcs().starts()[point.leg + 1]) {
    const double keyed = keyed_time_at(point);
    if (keyed == span().end || std::ranges::binary_search(timeline_->joints(), keyed, {}, &Joint::time))
      return keyed;
  }
  return passings(arcs().distance(point)).front();
}

double Journey::time_at(double distance) const {
  const double total = length();
  if (total == 0 || distance == 0) return span().start;
  if (distance == total) return span().end;
  if (distance > 0 && distance < total) {
    return is_paced() ? passings(distance).front() : keyed_time_at(arcs().point_at(distance, Side::leaving));
  }
  const Resolved place = Span{0, total, span().before, span().after}.resolve(distance, Side::leaving);
  const double within = time_at(place.time);
  if (place.direction == 0) {
    const double speed = place.beyond == 0 ? 0 : end_speed(place.side);
    return speed > 0 ? within + place.beyond / speed : within;
  }
  const double phase = place.direction > 0 ? within - span().start : span().end - within;
  return span().start + place.cycles * span().duration() + phase;
}

double Journey::paced_time(double keyed) const {
  if (!pacing_.moves_keys() || !is_paced() || !span().contains(keyed)) return keyed;
  return passings(keyed_distance(keyed)).front();
}

std::vector<double> Journey::paced_times(std::span<const double> keyed) const {
  const bool moved = pacing_.moves_keys() && is_paced();
  std::vector<double> times;
  for (const double time : keyed) {
    if (!moved || !span().contains(time)) {
      times.push_back(time);
      continue;
    }
    for (const double passing : passings(keyed_distance(time))) times.push_back(passing);
    if (times.size() > kMostPieces)
      throw TooMuch("The pacing turns back too often to follow. Use a simpler ease.");
  }
  sort_unique(times);
  return times;
}

std::vector<double> Journey::knots() const {
  constexpr double kAtAnEnd = 1e-6;
  std::vector<double> keyed;
  for (const Leg& leg : legs_of(*timeline_)) {
    WorkWatch::step();
    keyed.push_back(timeline_->time_of(leg.segment, leg.u0));
    for (const double dip : speed_(leg.segment).dips) {
      if (dip < std::min(leg.s0, leg.s1) + kAtAnEnd || dip > std::max(leg.s0, leg.s1) - kAtAnEnd) continue;
      keyed.push_back(timeline_->time_of(leg.segment, leg.cursor_at(*timeline_, dip).u));
    }
  }
  keyed.push_back(span().end);

  std::vector<double> times = paced_times(keyed);
  if (pacing_.kind == Pacing::Kind::smooth && is_paced()) {
    for (double& time : times) {
      const bool is_joint = std::ranges::binary_search(timeline_->joints(), time, {}, &Joint::time);
      const bool is_inner = time > span().start && time < span().end;
      if (is_inner && !is_joint && stride(time, Side::leaving)) time = passings(keyed_distance(time)).front();
    }
  } else if (pacing_.kind == Pacing::Kind::eased) {
    for (const double u : pacing_.ease->breaks()) times.push_back(span().start + u * span().duration());
  }
  times.push_back(span().start);
  times.push_back(span().end);
  sort_unique(times);
  return times;
}

}  // namespace keyrail
