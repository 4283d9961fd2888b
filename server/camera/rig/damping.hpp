#pragma once

// Exponential smoothing of a path: x' = rate (g - x), where g is the goal.

#include "camera/rig/pieces.hpp"

namespace keyrail {

/// Per second, for a damping that closes 99% of a gap in that many seconds.
double damping_rate(double seconds);

/// The damped motion, within the goal's tolerance. It is the goal itself until `start`, where it is `gap`
/// away from it. No piece of the goal may straddle `start`. Throws TooMuch.
PiecewisePath damped(const PiecewisePath& goal, double rate, double start, const Vec3& gap);

}  // namespace keyrail
