#pragma once

// The calmest motion that stays near a given one.

#include "curve/fit/reduce.hpp"

namespace keyrail {

struct SmoothOptions {
  Accuracy accuracy;
  Progress progress;
};

/// Finds the motion with the least jerk (the integral of its square) that is within the tolerance of `motion`
/// at every time, and returns it as few keys. Between jumps, its acceleration is continuous.
///
/// - What fits a rest or a steady line becomes exactly that, and a hold within a longer move comes out still.
/// - Cuts stay, and so do jumps that are too large for the tolerance. A closed motion stays closed.
/// - The first and the last value stay exact, unless the motion jitters there or becomes a rest or a line.
///
/// `max_error` bounds the distance from the original, in degrees for rotations. Throws TooMuch.
Reduction smooth(const Motion& motion, const SmoothOptions& options);

}  // namespace keyrail
