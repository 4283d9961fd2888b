#pragma once

#include <functional>
#include <vector>

#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

/// How smooth a joint is. An order is -1 for a jump, and at most 2.
struct Continuity {
  double time = 0;
  int parametric = 2;  ///< Of the motion in time.
  int geometric = 2;   ///< Of the path alone: 1 has no corner, and 2 no jump in curvature.
};

/// A time to examine, with the neighbouring joints or ends. The motion between those sets the scale for
/// deciding what is equal.
struct Junction {
  double before = 0;
  double time = 0;
  double after = 0;
};

/// One for each of `times`, which lie within the span and in order.
std::vector<Junction> junctions(const Span& span, std::span<const double> times);
/// When each joint is reached, under the pacing.
std::vector<double> joint_times(const Journey& journey);

/// For a track of one component, the geometric order is the same as the parametric one.
Continuity continuity_at(const Track& track, const Junction& junction);

/// Any orientation over time.
struct Turning {
  std::function<Quat(double, Side)> rotation;
  std::function<Vec3(double, Side)> angular_velocity;
};

Continuity continuity_at(const Turning& turning, const Junction& junction);

}  // namespace keyrail
