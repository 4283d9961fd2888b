#include "curve/fit/bezier_path.hpp"

#include <algorithm>

#include "curve/analysis/continuity.hpp"
#include "curve/base/error.hpp"
#include "curve/fit/bulk_function.hpp"

namespace keyrail {
namespace {

bool is_cubic_in_time(const Curve& curve, const Journey& journey) {
  return curve.degree() == 3 && !curve.timeline().has_eases() && journey.pacing().kind == Pacing::Kind::keyed;
}

BezierPath exact_beziers(const Curve& curve, const Accuracy& accuracy) {
  constexpr double kRounding = 1e-13;
  const Timeline& timeline = curve.timeline();
  if (timeline.segments() > accuracy.most)
    throw TooMuch("The track has more segments than a reply may hold.");
  BezierPath path{curve.dimension(), {timeline.span().start}};
  for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
    const bool is_last = segment + 1 == timeline.segments();
    const Vector first = curve.shape(segment, 0);
    const Vector next = is_last ? curve.last_value() : curve.shape(segment + 1, 0);
    // End on the next key's exact value, unless the track jumps to it, so that neighbouring segments share
    // their ends bit for bit.
    Vector last = curve.shape(segment, 1);
    const Vector leaving = curve.shape(segment, 0, 1) / 3;
    const Vector reaching = curve.shape(segment, 1, 1) / 3;
    const bool moves = norm(leaving) + norm(reaching) + norm(last - first) > 0;
    if (moves && norm(next - last) <= kRounding * (norm(first) + norm(next) + norm(leaving) + norm(reaching)))
      last = next;
    path.append(timeline.breaks()[segment + 1], {first, first + leaving, last - reaching, last});
    if (is_last && last != next) path.append(timeline.span().end, {next, next, next, next});
  }
  return path;
}

std::vector<double> knots_between(const Journey& journey, double from, double to) {
  std::vector<double> knots;
  if (journey.pacing().kind == Pacing::Kind::keyed && !journey.timeline().has_keys()) {
    knots = joint_times(journey);
    knots.insert(knots.end(), {journey.span().start, journey.span().end});
  } else if (journey.pacing().kind == Pacing::Kind::keyed) {
    // The value itself is smooth through a cusp, so only the legs' ends count.
    for (const Leg& leg : legs_of(journey.timeline()))
      knots.push_back(journey.timeline().time_of(leg.segment, leg.u0));
    knots.push_back(journey.span().end);
  } else {
    knots = journey.knots();
  }
  return unroll_knots(journey.span(), knots, from, to, kMostPieces);
}

}  // namespace

Vector bezier_point(const Controls& controls, double u) {
  const double v = 1 - u;
  Vector point(controls[0].size());
  for (std::size_t c = 0; c < point.size(); ++c) {
    point[c] = v * v * (v * controls[0][c] + 3 * u * controls[1][c]) +
               u * u * (3 * v * controls[2][c] + u * controls[3][c]);
  }
  return point;
}

std::pair<Controls, Controls> split_bezier(const Controls& controls, double u) {
  const auto& [p0, p1, p2, p3] = controls;
  const auto between = [u](const Vector& a, const Vector& b) { return a + (b - a) * u; };
  const Vector a = between(p0, p1);
  const Vector b = between(p1, p2);
  const Vector c = between(p2, p3);
  const Vector ab = between(a, b);
  const Vector bc = between(b, c);
  const Vector middle = between(ab, bc);
  return {{p0, a, ab, middle}, {middle, bc, c, p3}};
}

Controls BezierPath::controls(std::size_t segment) const {
  Controls four;
  for (std::size_t k = 0; k < four.size(); ++k) {
    four[k] = Vector(std::span(points).subspan((4 * segment + k) * dimension, dimension));
  }
  return four;
}

void BezierPath::append(double time, const Controls& controls) {
  times.push_back(time);
  for (const Vector& point : controls) points.insert(points.end(), point.begin(), point.end());
}

Vector BezierPath::at(double time) const {
  if (time >= times.back()) return controls(segments() - 1).back();
  if (time < times.front()) return controls(0).front();
  const auto segment = static_cast<std::size_t>(std::ranges::upper_bound(times, time) - times.begin()) - 1;
  return bezier_point(controls(segment), (time - times[segment]) / (times[segment + 1] - times[segment]));
}

Signal signal_of(const Track& track, double from, double to) {
  return {BulkFunction{[&track](double time, Side side) { return track.at(time, 0, side); },
                       [&track](auto times, auto out) { track.sample(times, 0, out); }},
          knots_between(track.journey(), from, to)};
}

Signal signal_of(const RotationTrack& track, double from, double to) {
  return {BulkFunction{[&track](double time, Side side) { return to_vector(track.at(time, side)); },
                       [&track](auto times, auto out) { track.sample(times, out); }},
          knots_between(track.journey(), from, to), Metric::rotation};
}

BezierPath bezier_path(const Track& track, const Accuracy& accuracy) {
  if (is_cubic_in_time(track.curve(), track.journey())) return exact_beziers(track.curve(), accuracy);
  return fit_beziers(signal_of(track, track.span().start, track.span().end), accuracy);
}

BezierPath bezier_path(const RotationTrack& track, const Accuracy& accuracy) {
  if (track.is_by_components() && is_cubic_in_time(track.curve(), track.journey())) {
    return exact_beziers(track.curve(), accuracy);
  }
  return fit_beziers(signal_of(track, track.span().start, track.span().end), accuracy);
}

}  // namespace keyrail
