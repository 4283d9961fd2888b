#include "curve/track/track.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/arguments.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

Track::Track(Curve curve, Pacing pacing) : Track(std::move(curve), std::move(pacing), {}) {}

Track::Track(Curve curve, Pacing pacing, Formula beyond)
    : curve_(std::move(curve)),
      journey_(
          curve_.timeline(), [this](std::size_t segment) { return segment_speed(curve_, segment); },
          std::move(pacing)),
      beyond_(std::move(beyond)) {}

TrackPtr compile_track(const TrackSpec& spec, Pacing pacing) {
  return std::make_shared<const Track>(compile_curve(spec), std::move(pacing));
}

/// The path's derivatives in the direction of growing distance. Where the keyed speed is zero the curvature
/// is infinite, so its mean over a short distance is used.
PathDerivatives Track::paced_derivatives(const Stride& stride) const {
  const ArcLength& arcs = journey_.arcs();
  const Leg& leg = arcs.legs()[stride.spot.leg];
  const Side side = leg.heading() > 0 ? stride.side : opposite(stride.side);
  PathDerivatives here = path_derivatives(curve_, leg.segment, stride.spot.s, side);
  if (here.speed == 0) {
    const bool backwards =
        stride.spot.s == leg.s1 || (stride.spot.s != leg.s0 && stride.side == Side::arriving);
    const double step = kInstant * arcs.length(stride.spot.leg) * (backwards ? -1 : 1);
    const PathPoint point =
        arcs.point_at(stride.distance.value + step, backwards ? Side::leaving : Side::arriving);
    const PathDerivatives beside = path_derivatives(curve_, arcs.legs()[point.leg].segment, point.s, side);
    if (norm(beside.curvature) > 0) {
      here.curvature = (beside.tangent - here.tangent) / step;
      here.curvature_rate = (beside.curvature - here.curvature) / step;
    }
  }
  here.tangent = here.tangent * leg.heading();
  here.curvature_rate = here.curvature_rate * leg.heading();
  return here;
}

Vector Track::inside(double time, std::size_t order, Side side) const {
  const bool at_an_end = time == (side == Side::leaving ? span().end : span().start);
  const std::optional<Stride> stride = order == 0 && at_an_end ? std::nullopt : journey_.stride(time, side);
  if (!stride) return curve_.at(time, order, side);
  if (order == 0) {
    if (time == span().start) return curve_.at(time);
    return curve_.shape(journey_.arcs().legs()[stride->spot.leg].segment, stride->spot.s);
  }
  const PathDerivatives path = paced_derivatives(*stride);
  const Jet& d = stride->distance;
  if (order == 1) return path.tangent * d.d1;
  if (order == 2) return path.tangent * d.d2 + path.curvature * d.d1 * d.d1;
  return path.tangent * d.d3 + path.curvature * d.d1 * (3 * d.d2) + path.curvature_rate * d.d1 * d.d1 * d.d1;
}

Vector Track::at(double time, std::size_t order, Side side) const {
  check_order(order);
  if (is_beyond(time)) return beyond_(time, order, side);
  if (is_keyed()) return curve_.at(time, order, side);
  return extrapolate(
      curve_, [this](double t, std::size_t n, Side from) { return inside(t, n, from); }, time, order, side);
}

void Track::prepare() const {
  journey_.prepare();
  // The first call of a SIMD loop asks the CPU which instructions it has.
  static_cast<void>(simd_lanes());
}

double Track::curvature(double time) const {
  const Resolved place = span().resolve(time, Side::leaving);
  if (place.direction == 0 || norm(at(time, 1)) == 0) return 0;
  const Side side = place.direction > 0 ? Side::leaving : Side::arriving;
  if (const std::optional<Stride> stride = journey_.stride(place.time, side)) {
    return norm(paced_derivatives(*stride).curvature);
  }
  const Cursor cursor = curve_.timeline().locate(place.time, side);
  return norm(path_derivatives(curve_, cursor.segment, curve_.timeline().progress(cursor).value, cursor.side)
                  .curvature);
}

Track::ShapePoint Track::shape_point(double time, Side side) const {
  if (const std::optional<Stride> stride = journey_.stride(time, side))
    return {journey_.arcs().legs()[stride->spot.leg].segment, stride->spot.s, stride->side};
  const Cursor cursor = curve_.timeline().locate(time, side);
  return {cursor.segment, curve_.timeline().progress(cursor).value, cursor.side};
}

Vector Track::direction(double time, Side side) const {
  if (!span().contains(time)) return heading(time, side).direction;
  const ShapePoint point = shape_point(time, side);
  Vector tangent = path_tangent(curve_, point.segment, point.s, point.side);
  if (dot(tangent, tangent) == 0) return resting_direction(time, side);
  return tangent;
}

Heading Track::heading(double time, Side side) const {
  if (const Vector velocity = is_beyond(time) ? at(time, 1, side) : Vector(); norm(velocity) > 0) {
    const Vector direction = velocity / norm(velocity);
    const Vector turning = at(time, 2, side) / norm(velocity);
    return {direction, turning - direction * dot(turning, direction)};
  }
  const Resolved place = span().resolve(time, side);
  const ShapePoint point = shape_point(place.time, place.side);
  const PathDerivatives path = path_derivatives(curve_, point.segment, point.s, point.side);
  if (norm(path.tangent) == 0) return {resting_direction(place.time, place.side), Vector(dimension())};
  return {path.tangent, path.curvature * dot(at(time, 1, side), path.tangent)};
}

Vector Track::resting_direction(double time, Side side) const {
  const ArcLength& arcs = journey_.arcs();
  if (arcs.total() == 0) return Vector(dimension());
  const Timeline& timeline = curve_.timeline();
  const double distance = arcs.distance(journey_.point_at(time, side));
  const PathPoint last = arcs.point_at(distance, Side::arriving);
  const PathPoint next = arcs.point_at(distance, Side::leaving);
  const std::size_t last_segment = arcs.legs()[last.leg].segment;

  const Vector stopped_at = curve_.shape(last_segment, last.s);
  constexpr double kSamePlace = 1e-9;
  const bool jumped =
      norm(curve_.at(time, 0, side) - stopped_at) > kSamePlace * (arcs.length(last.leg) + norm(stopped_at));
  if (distance == 0 && timeline.closed()) {
    const PathPoint lap = arcs.point_at(arcs.total(), Side::arriving);
    return path_derivatives(curve_, arcs.legs()[lap.leg].segment, lap.s, Side::arriving).tangent;
  }
  if (distance == 0 || jumped)
    return path_derivatives(curve_, arcs.legs()[next.leg].segment, next.s, Side::leaving).tangent;
  return path_derivatives(curve_, last_segment, last.s, Side::arriving).tangent;
}

}  // namespace keyrail
