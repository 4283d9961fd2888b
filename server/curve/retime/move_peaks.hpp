#pragma once

// How near to its limits a move comes.

#include <cstddef>
#include <vector>

#include "curve/retime/course/limits.hpp"

namespace keyrail {

/// A stretch of time in which a move turns too fast.
struct Excess {
  double from = 0;
  double to = 0;
  double factor = 1;  ///< The peak over the limit.
};

/// Between the move's knots. What the move does not have is 0.
struct MovePeaks {
  Peak speed;
  Peak acceleration;
  Peak jerk;
  Peak angular_speed;
  std::vector<Excess> too_fast_turns;  ///< In order.
};

/// For a move whose knots are close together, as those of a retimed one are.
MovePeaks peaks_of(const Move& move, double angular_speed_limit);

/// Whether no peak is over its limit. A limit on acceleration or jerk also forbids a jump in velocity, and
/// one on jerk a jump in acceleration. That includes the jump from a rest at an open end or at a cut.
bool keeps_to(const Move& move, const MotionLimits& limits);

}  // namespace keyrail
