#include "curve/analysis/continuity.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
/// Derivatives that differ by less than this share of their size nearby are equal.
constexpr double kSame = 1e-7;
/// Values that differ by less than this fraction of the distance moved nearby are equal.
constexpr double kSameValue = 1e-9;

double shorter_side(const Junction& junction) {
  const double before = junction.time - junction.before;
  const double after = junction.after - junction.time;
  return before > 0 && after > 0 ? std::min(before, after)
                                 : std::max({before, after, std::numeric_limits<double>::min()});
}

/// How large a quantity gets at and around a junction.
template <class Size>
double size_nearby(const Junction& junction, const Size& size) {
  return std::max({size(junction.time, Side::arriving), size(junction.time, Side::leaving),
                   size((junction.before + junction.time) / 2, Side::leaving),
                   size((junction.time + junction.after) / 2, Side::leaving)});
}

int parametric_order(const Track& track, const Junction& junction, double time_error) {
  const double width = shorter_side(junction);
  const auto size_of = [&](std::size_t order) {
    return size_nearby(junction, [&](double time, Side side) { return norm(track.at(time, order, side)); });
  };
  const double reach = size_of(1) * width;
  double rounding = 64 * kEpsilon * (size_of(0) + reach) + time_error * reach;
  for (std::size_t order = 0; order <= 2; ++order, rounding /= width) {
    const double gap =
        norm(track.at(junction.time, order, Side::leaving) - track.at(junction.time, order, Side::arriving));
    if (gap > rounding + (order == 0 ? kSameValue * reach : kSame * size_of(order)))
      return static_cast<int>(order) - 1;
  }
  return 2;
}

PathDerivatives derivatives_beside(const Track& track, double time, Side side) {
  const PathPoint point = track.journey().point_at(time, side);
  return path_derivatives(track.curve(), track.journey().arcs().legs()[point.leg].segment, point.s, side);
}

/// Whether the path is straight right next to a point of rest. If it is not, the curvature at that point is
/// infinite.
bool leaves_straight(const Track& track, double time, double towards) {
  constexpr double kJustOff = 1e-3;
  return norm(derivatives_beside(track, time + kJustOff * (towards - time), Side::leaving).curvature) == 0;
}

}  // namespace

std::vector<Junction> junctions(const Span& span, std::span<const double> times) {
  std::vector<Junction> found;
  for (const double time : times) {
    const auto [first, last] = std::ranges::equal_range(times, time);
    found.push_back(
        {first == times.begin() ? span.start : *(first - 1), time, last == times.end() ? span.end : *last});
  }
  return found;
}

std::vector<double> joint_times(const Journey& journey) {
  std::vector<double> times;
  for (const Joint& joint : journey.timeline().joints()) times.push_back(journey.paced_time(joint.time));
  return times;
}

Continuity continuity_at(const Track& track, const Junction& junction) {
  WorkWatch::step();
  // Large times have large rounding errors, and so do the slopes computed from them. This is the relative
  // error.
  const double time_error = 8 * kEpsilon * std::abs(junction.time) / shorter_side(junction);
  const int order = parametric_order(track, junction, time_error);
  if (order < 0 || track.dimension() == 1 || !track.span().contains(junction.time))
    return {junction.time, order, order};

  const PathDerivatives in = derivatives_beside(track, junction.time, Side::arriving);
  const PathDerivatives out = derivatives_beside(track, junction.time, Side::leaving);
  if (norm(in.tangent) == 0 || norm(out.tangent) == 0) return {junction.time, order, order};
  const double reach = std::max(norm(track.at(junction.before) - track.at(junction.time)),
                                norm(track.at(junction.after) - track.at(junction.time)));
  const double same =
      kSame + time_error + (reach > 0 ? 64 * kEpsilon * norm(track.at(junction.time)) / reach : 0);
  if (norm(out.tangent - in.tangent) > same) return {junction.time, order, 0};

  const bool unbounded = (in.speed == 0 && !leaves_straight(track, junction.time, junction.before)) ||
                         (out.speed == 0 && !leaves_straight(track, junction.time, junction.after));
  const double bend = norm(in.curvature) + norm(out.curvature) + (reach > 0 ? 1 / reach : 0);
  return {junction.time, order, unbounded || norm(out.curvature - in.curvature) > same * bend ? 1 : 2};
}

Continuity continuity_at(const Turning& turning, const Junction& junction) {
  // Angular acceleration comes from one-sided differences of the exact velocity, and is good to about this.
  constexpr double kSameAcceleration = 1e-5;
  constexpr double kStepShare = 1e-5;
  WorkWatch::step();
  const double time = junction.time;
  const double width = shorter_side(junction);
  const double speed = size_nearby(
      junction, [&](double t, Side side) { return glm::length(turning.angular_velocity(t, side)); });
  const double time_error = 8 * kEpsilon * std::abs(time) / width;
  if (angle_between(turning.rotation(time, Side::arriving), turning.rotation(time, Side::leaving)) >
      kSame + time_error * speed * width) {
    return {time, -1, -1};
  }

  const Vec3 in = turning.angular_velocity(time, Side::arriving);
  const Vec3 out = turning.angular_velocity(time, Side::leaving);
  const auto acceleration = [&](const Vec3& velocity, double direction) {
    const double step = (time + direction * std::max(kStepShare, time_error) * width) - time;
    if (step == 0) return Vec3(0);
    return (4.0 * turning.angular_velocity(time + step, Side::leaving) - 3.0 * velocity -
            turning.angular_velocity(time + 2 * step, Side::leaving)) /
           (2 * step);
  };
  const Vec3 in_rate = acceleration(in, -1);
  const Vec3 out_rate = acceleration(out, 1);
  const double same_speed = (kSame + time_error) * speed + 64 * kEpsilon / width;
  const double same_rate =
      kSameAcceleration * (glm::length(in_rate) + glm::length(out_rate)) + 100 * same_speed / width;
  int order = 0;
  if (glm::distance(in, out) <= same_speed) order = glm::distance(in_rate, out_rate) > same_rate ? 1 : 2;

  const double slower = std::min(glm::length(in), glm::length(out));
  if (slower <= same_speed) return {time, order, order};
  if (glm::distance(glm::normalize(in), glm::normalize(out)) > same_speed / slower) return {time, order, 0};
  const auto curvature = [](const Vec3& v, const Vec3& a) {
    return glm::cross(v, a) / std::pow(glm::length(v), 3);
  };
  return {
      time, order,
      glm::distance(curvature(in, in_rate), curvature(out, out_rate)) > same_rate / slower / slower ? 1 : 2};
}

}  // namespace keyrail
