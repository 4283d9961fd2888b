#pragma once

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

/// What to fit to, so that shorten_numbers() has some of the tolerance left.
Accuracy before_shortening(const Accuracy& accuracy);

/// Rounds control points to as few decimals as keep the path within the tolerance, and adds the most that
/// this can move it to its max_error. Exact segments keep every digit. So do the first and the last, from
/// which a player extrapolates.
void shorten_numbers(BezierPath& path, Metric metric, double tolerance);

}  // namespace keyrail
