#pragma once

#include <vector>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

/// Few times whose samples make a polyline within the tolerance of the signal's path. With one component the
/// error is measured vertically from the graph; for rotations it is degrees from a slerp between the samples.
/// A jump gets a sample on each side.
std::vector<double> polyline_times(Signal signal, Accuracy accuracy);

}  // namespace keyrail
