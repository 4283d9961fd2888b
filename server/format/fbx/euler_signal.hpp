#pragma once

#include "curve/fit/bezier_path.hpp"

namespace keyrail::fbx {

/// A rotation as XYZ Euler angles that run on through whole turns, so that curves can be fitted to them.
/// Throws TooMuch if it turns too often for `most` pieces.
Signal euler_signal(const Signal& rotation, std::size_t most);

}  // namespace keyrail::fbx
