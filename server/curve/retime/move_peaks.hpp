#pragma once

// How near to its limits a move comes.

#include "curve/retime/course/limits.hpp"

namespace keyrail {

/// Between the move's knots. What the move does not have is 0.
struct MovePeaks {
  Peak speed;
  Peak acceleration;
  Peak jerk;
  Peak angular_speed;
};

/// For a move whose knots are close together, as those of a retimed one are.
MovePeaks peaks_of(const Move& move);

/// Whether no peak is over its limit. A limit on acceleration or jerk also forbids a jump in velocity, and
/// one on jerk a jump in acceleration. That includes the jump from a rest at an open end or at a cut.
bool keeps_to(const Move& move, const MotionLimits& limits);

}  // namespace keyrail
