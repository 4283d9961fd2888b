// A spline whose acceleration is continuous can spread a sudden change over the times from -w to w. It then
// strays from the path by v w / 6 if the velocity changes by v, and by a w^2 / 6 if the acceleration changes
// by a.

#include "curve/smooth/sharp_knots.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "curve/base/work_watch.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

/// Velocity, acceleration and jerk at one end of a piece.
std::array<Vector, 3> derivatives(const BezierPath& path, std::size_t piece, Side end) {
  const Controls p = path.controls(piece);
  const double rate = 1 / (path.times[piece + 1] - path.times[piece]);
  const std::size_t k = end == Side::leaving ? 0 : 1;
  return {(p[2 * k + 1] - p[2 * k]) * (3 * rate), (p[k] + p[k + 2] - p[k + 1] * 2) * (6 * rate * rate),
          (p[3] - p[0] - (p[2] - p[1]) * 3) * (6 * rate * rate * rate)};
}

}  // namespace

std::vector<double> sharp_knots(const Corridor& corridor) {
  // In radii. They are more than 1 because the spline can start from the far wall of the corridor.
  constexpr double kStrayAtCorner = 4.0 / 3;
  constexpr double kStrayAtBend = 5.0 / 3;
  // A joint is sharp if w is less than this share of the pieces beside it.
  constexpr double kSharp = 0.3;
  // Another pair of knots, this many times as far out, lets the spline swing wide before a corner.
  constexpr double kSwing = 4;
  // A joint at which only the jerk changes needs a knot if the change times a piece's length cubed is this
  // many radii.
  constexpr double kLargeJerk = 400;
  const std::vector<double>& times = corridor.path.times;
  const double radius = corridor.radius();
  std::vector<double> knots{corridor.start(), corridor.end()};
  for (std::size_t joint = 1; joint < corridor.pieces(); ++joint) {
    WorkWatch::step();
    const std::array before = derivatives(corridor.path, joint - 1, Side::arriving);
    const std::array after = derivatives(corridor.path, joint, Side::leaving);
    const double time = times[joint];
    const double room = std::min(time - times[joint - 1], times[joint + 1] - time);
    const double for_velocity = 6 * kStrayAtCorner * radius / norm(after[0] - before[0]);
    const double for_acceleration = std::sqrt(6 * kStrayAtBend * radius / norm(after[1] - before[1]));
    const double width = std::min(for_velocity, for_acceleration);
    if (width < kSharp * room) {
      knots.insert(knots.end(), {time - width, time + width});
      if (for_velocity < 3 * for_acceleration) knots.push_back(time);
      if (for_velocity < for_acceleration && kSwing * width < kSharp * room)
        knots.insert(knots.end(), {time - kSwing * width, time + kSwing * width});
    } else if (norm(after[2] - before[2]) * room * room * room > kLargeJerk * radius) {
      knots.push_back(time);
    }
  }
  sort_unique(knots);
  return knots;
}

}  // namespace keyrail
