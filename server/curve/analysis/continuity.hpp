#pragma once

#include <functional>
#include <vector>

#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

/// Orders run from -1, a jump, to 2.
struct Continuity {
  double time = 0;
  int parametric = 2;  ///< Of the motion in time.
  int geometric = 2;   ///< Of the path alone: 1 has no corner, and 2 no jump in curvature.
};

/// A time to examine, with the nearest other joints or ends, which set the scale of what counts as equal.
struct Junction {
  double before = 0;
  double time = 0;
  double after = 0;
};

/// One for each of `times`, which lie within the span and in order.
std::vector<Junction> junctions(const Span& span, std::span<const double> times);
/// When each joint is reached, under the pacing.
std::vector<double> joint_times(const Journey& journey);

/// With one component the path is the graph, and both orders are the same.
Continuity continuity_at(const Track& track, const Junction& junction);

/// Any orientation over time.
struct Turning {
  std::function<Quat(double, Side)> rotation;
  std::function<Vec3(double, Side)> angular_velocity;
};

Continuity continuity_at(const Turning& turning, const Junction& junction);

}  // namespace keyrail
