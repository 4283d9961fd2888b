#pragma once

// Putting the target at a chosen place in the picture. All in glTF's axes.

#include "camera/aim/lens.hpp"

namespace keyrail {

/// From -1 to 1, to the right and up.
using ScreenPoint = std::array<double, 2>;

/// The unit vector, in the camera's own axes, to a point that is `distance` away and appears at `place`.
Vec3 direction_on_screen(const Frustum& frustum, const ScreenPoint& place, double distance);

/// Writes direction_on_screen() of a perspective camera, or a gap, for each of at most kBlockRows angles of
/// view. `places` and `shifts` are rows of two. It overwrites `fovs`.
void directions_on_screen(std::span<double> fovs, double aspect, const double* places, const double* shifts,
                          double* out);

/// Where a point that is given in the camera's own axes appears. One behind the camera counts as far out.
ScreenPoint place_on_screen(const Frustum& frustum, const Vec3& point);

/// Turns a camera that looks straight at its target until the target lies along `direction` in its own axes.
/// It stays level to `up`. Near the pole no level camera has the target that far to the side, and this is
/// then the one that comes closest.
Quat framed_level(const Quat& centred, const Vec3& direction, const Vec3& up);

/// Replaces each of at most kBlockRows `rotations` with framed_level().
void frame_all_level(std::span<double> rotations, const double* directions, const Vec3& up);

/// The smallest rotation that takes one unit vector to another.
Quat shortest_turn(const Vec3& from, const Vec3& to);

}  // namespace keyrail
