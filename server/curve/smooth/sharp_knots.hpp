#pragma once

#include <vector>

#include "curve/smooth/corridor.hpp"

namespace keyrail {

/// The knots that a smooth spline needs to get round the path's sharp joints, with the path's two ends, in
/// order. Halving spans would find such knots too, but it would take many rounds and leave many more.
std::vector<double> sharp_knots(const Corridor& corridor);

}  // namespace keyrail
