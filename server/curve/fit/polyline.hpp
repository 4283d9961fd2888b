#pragma once

#include <vector>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

/// Chooses few times at which to sample, such that straight lines between the samples stay within the
/// tolerance of the signal's path. With one component, the error is measured vertically on the graph. For
/// rotations it is in degrees, from a slerp between the samples. A jump gets a sample on each side.
std::vector<double> polyline_times(Signal signal, Accuracy accuracy);

}  // namespace keyrail
