#pragma once

#include <vector>

#include "curve/fit/reduce.hpp"

namespace keyrail::fbx {

/// A rotation as few hermite keys of XYZ Euler angles, which run on through whole turns. The error is the
/// angle between the rotations, in degrees. Throws TooMuch.
Reduction euler_keys(const Signal& rotation, const std::vector<double>& cuts, const Accuracy& accuracy);

}  // namespace keyrail::fbx
