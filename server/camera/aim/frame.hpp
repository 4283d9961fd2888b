#pragma once

#include <optional>

#include "curve/math/quaternion.hpp"

namespace keyrail {

/// The rotation whose Z axis points along `z`, with its Y axis as near to `y` as can be. The two may be
/// scaled and sheared, as the columns of a matrix are. Empty if they are parallel, zero or not finite.
std::optional<Quat> orientation_from_axes(const Vec3& y, const Vec3& z);

/// The rotation that is nearest to three axes that may be scaled and slightly sheared. For a mirrored or flat
/// set of axes, it returns what orientation_from_axes() does.
std::optional<Quat> nearest_orientation(const Vec3& x, const Vec3& y, const Vec3& z);

}  // namespace keyrail
