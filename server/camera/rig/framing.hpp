#pragma once

// Putting the target at a chosen place in the picture. All in glTF's axes.

#include "camera/aim/lens.hpp"

namespace keyrail {

/// From -1 to 1, to the right and up.
using ScreenPoint = std::array<double, 2>;

/// The unit vector, in the camera's own axes, to a point that is `distance` away and appears at `place`.
Vec3 direction_on_screen(const Frustum& frustum, const ScreenPoint& place, double distance);

/// Where a point that is given in the camera's own axes appears. One behind the camera counts as far out.
ScreenPoint place_on_screen(const Frustum& frustum, const Vec3& point);

/// Turns a camera that looks straight at its target until the target lies along `direction` in its own axes.
/// It stays level to `up`. Near the pole no level camera has the target that far to the side, and this is
/// then the one that comes closest.
Quat framed_level(const Quat& centred, const Vec3& direction, const Vec3& up);

/// The smallest rotation that takes one unit vector to another.
Quat shortest_turn(const Vec3& from, const Vec3& to);

}  // namespace keyrail
