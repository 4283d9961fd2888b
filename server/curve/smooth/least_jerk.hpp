#pragma once

#include "curve/fit/reduce.hpp"
#include "curve/smooth/smoothing_spline.hpp"

namespace keyrail {

/// A cubic spline with few knots and nearly the least jerk that the corridor allows. An end's value must be
/// well inside the corridor. Throws TooMuch if that takes more than `most_keys`.
Smoothed least_jerk(Corridor corridor, const MoveEnds& ends, std::size_t most_keys, const Progress& progress);

}  // namespace keyrail
