#pragma once

// The least time for each interval between points on a path, such that their spline keeps to the limits.

#include <vector>

#include "curve/retime/course/limits.hpp"
#include "curve/retime/timing/timed_points.hpp"

namespace keyrail {

/// Each vector has a positive number for each interval.
struct DurationProblem {
  Chords chords;
  std::vector<double> lengths;     ///< Along the path.
  std::vector<double> least;       ///< Seconds.
  std::vector<double> top_speeds;  ///< For the velocity's control point.
  double acceleration = kNoLimit;
  double jerk = kNoLimit;
};

/// Durations that are roughly the best, and need not keep to the limits: one pass forwards that speeds up as
/// soon as it can, and one backwards that brakes as late as it can.
std::vector<double> guess_durations(const DurationProblem& problem);

/// How near to the least total duration a solution is: the share of it that may be wasted.
struct Waste {
  double at_first = 0;  ///< Roughly that of the durations that it starts from.
  double at_last = 0;
};

/// Minimises the sum of the durations, starting from any positive ones. The result keeps to the limits even
/// if the search ends early.
void minimise_durations(const DurationProblem& problem, const Waste& waste, std::vector<double>& durations);

}  // namespace keyrail
