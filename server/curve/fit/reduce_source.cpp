// Converts tracks to the form that reduce() takes.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/fit/reduce.hpp"

namespace keyrail {
namespace {

/// Adds a slerp as Hermite cubics. Over an arc of a radians on the unit sphere, such a cubic strays at most
/// a^4 / 384 from the arc. The error in the rotation is twice the error in its quaternion.
void append_slerp(BezierPath& path, double end, const Quat& from, const Quat& to, const Accuracy& accuracy) {
  constexpr double kWidestArc = 0.4;
  const auto error_of = [](double arc) { return 2 * std::asin(std::pow(arc, 4) / 384) / kRadiansPerDegree; };
  const Vec3 turn = rotation_vector(conjugated(from) * to);
  const double arc = glm::length(turn) / 2;
  constexpr double kInverseErrorFactor = 190;  // 384 / 2, less a margin.
  const double widest =
      std::min(kWidestArc, std::pow(kInverseErrorFactor * accuracy.tolerance * kRadiansPerDegree, 0.25));
  const double parts = std::max(1.0, std::ceil(arc / widest));
  if (parts + static_cast<double>(path.segments()) > static_cast<double>(accuracy.most))
    throw TooMuch("The tolerance needs more segments than a document may hold. Raise it.");
  path.max_error = std::max(path.max_error, error_of(arc / parts));

  const double start = path.times.back();
  Quat first = from;
  for (std::size_t part = 1; static_cast<double>(part) <= parts; ++part) {
    const double share = static_cast<double>(part) / parts;
    const double time = share == 1 ? end : start + (end - start) * share;
    const Quat last = share == 1 ? aligned(to, first) : from * from_rotation_vector(turn * share);
    const Quat handle(0, turn / (6 * parts));
    if (time > path.times.back() || start == end) {
      path.append(time, {to_vector(first), to_vector(first + first * handle), to_vector(last - last * handle),
                         to_vector(last)});
    }
    first = last;
  }
}

bool is_slerp(const RotationTrack& track, std::size_t segment) {
  constexpr double kSameAngle = 1e-14;
  const Curve& curve = track.curve();
  const std::span<const double> bends = curve.coefficients(segment).subspan(2 * curve.dimension());
  if (curve.timeline().ease(segment) != nullptr || norm(bends) != 0) return false;
  const Quat from = track.at(Cursor{segment, 0});
  const Vec3 turn = rotation_vector(conjugated(from) * track.at(Cursor{segment, 1}));
  return std::ranges::all_of(std::array{0.21, 0.5, 0.83}, [&](double u) {
    return angle_between(track.at(Cursor{segment, u}), from * from_rotation_vector(turn * u)) <= kSameAngle;
  });
}

}  // namespace

bool is_all_slerps(const RotationTrack& track) {
  const Timeline& timeline = track.curve().timeline();
  for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
    if (!is_slerp(track, segment)) return false;
  }
  return track.journey().pacing().kind == Pacing::Kind::keyed;
}

BezierPath rotation_beziers(const RotationTrack& track, const Accuracy& accuracy) {
  const Span& span = track.span();
  if (!is_all_slerps(track)) return fit_beziers(signal_of(track, span.start, span.end), accuracy);
  const Timeline& timeline = track.curve().timeline();
  BezierPath path{4, {span.start}};
  Quat latest = track.at(Cursor{0, 0});
  for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
    append_slerp(path, timeline.breaks()[segment + 1], aligned(track.at(Cursor{segment, 0}), latest),
                 track.at(Cursor{segment, 1}), accuracy);
    latest = to_quat(std::span(path.points).last(4));
  }
  constexpr double kJump = 1e-14;
  const Quat last = aligned(track.at(span.end), latest);
  if (angle_between(latest, last) > kJump) append_slerp(path, span.end, last, last, accuracy);
  return path;
}

Motion motion_of(BezierPath path, Metric metric, const Journey& journey) {
  Motion motion{
      std::move(path), metric, {}, journey.span().before, journey.span().after, journey.timeline().closed()};
  for (const Joint& joint : journey.timeline().joints()) {
    if (joint.cut) motion.cuts.push_back(journey.paced_time(joint.time));
  }
  std::ranges::sort(motion.cuts);
  return motion;
}

}  // namespace keyrail
