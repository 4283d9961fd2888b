// A leg's two ends and its length bound how near it can come to the point, which rules out most legs. On each
// of the rest, the nearest point is an end, or a root of the derivative of the squared distance.

#include "curve/analysis/closest.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace keyrail {
namespace {

std::vector<double> candidates(const Curve& curve, const Leg& leg, const Vector& point, double scale) {
  Polynomial growth;
  for (std::size_t c = 0; c < curve.dimension(); ++c) {
    const Polynomial component = curve.component(leg.segment, c);
    Polynomial offset;
    offset.add(0, (component[0] - point[c]) / scale);
    for (std::size_t k = 1; k < component.size(); ++k) offset.add(k, component[k] / scale);
    growth.add_product(offset, offset.derivative());
  }
  std::vector<double> places = growth.roots(std::min(leg.s0, leg.s1), std::max(leg.s0, leg.s1));
  if (leg.heading() < 0) std::ranges::reverse(places);
  places.insert(places.begin(), leg.s0);
  places.push_back(leg.s1);
  return places;
}

}  // namespace

Closest closest_point(const Track& track, const Vector& point) {
  constexpr double kTie = 1e-14;
  constexpr double kLengthError = 1e-9;  // A generous bound on the relative error of a leg's length.
  const Curve& curve = track.curve();
  const ArcLength& arcs = track.journey().arcs();
  const std::span<const Leg> legs = arcs.legs();
  const auto gap_at = [&](std::size_t leg, double s) {
    return norm(curve.shape(legs[leg].segment, s) - point);
  };

  std::vector<double> least(legs.size());
  double ceiling = std::numeric_limits<double>::infinity();
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const double first = gap_at(leg, legs[leg].s0);
    const double last = gap_at(leg, legs[leg].s1);
    least[leg] = first / 2 + last / 2 - arcs.length(leg) / 2;
    ceiling = std::min({ceiling, first, last});
  }

  PathPoint best{0, legs.front().s0};
  double gap = gap_at(0, best.s);
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    if (least[leg] > std::min(ceiling, gap) + kLengthError * arcs.length(leg)) continue;
    const double scale =
        std::max({std::abs(least[leg]), arcs.length(leg), std::numeric_limits<double>::min()});
    for (const double s : candidates(curve, legs[leg], point, scale)) {
      const double here = gap_at(leg, s);
      if (here >= gap - kTie * scale) continue;
      best = {leg, s};
      gap = here;
    }
  }
  // If the last ease ends with a jump, the last key lies on no leg.
  if (const double at_end = norm(curve.last_value() - point); at_end < gap - kTie * (gap + arcs.total())) {
    return {track.span().end, curve.last_value(), arcs.total(), at_end};
  }
  return {track.journey().time_at(best), curve.shape(legs[best.leg].segment, best.s), arcs.distance(best),
          gap};
}

}  // namespace keyrail
