#pragma once

#include <optional>

#include "camera/camera.hpp"
#include "curve/analysis/report.hpp"
#include "curve/fit/bezier_path.hpp"
#include "surface/surface.hpp"

namespace keyrail {

/// The closest approach of a moving point to a surface, at any time and not only at samples. A cut from one
/// side of the surface to the other is not a touch.
struct Clearance {
  double time = 0;  ///< When it is closest. If it touches, this is the first touch.
  double gap = 0;   ///< Exactly 0 if it touches, or comes too near to tell.
  Vec3 position{0};
  Vec3 point{0};         ///< On the surface.
  double max_error = 0;  ///< The true least gap is within this of `gap`.
};

/// For a path in three dimensions. Throws Unanswerable or TooMuch.
Clearance clearance_of(const BezierPath& path, const Surface& surface);

/// The same over a camera's span. The surface is taken to be in the camera's own space, and the result is
/// converted to `space`.
Clearance clearance_of(const Camera& camera, const Surface& surface, Space space);

/// The warning for a report, if the camera touches the surface or the search could not rule that out.
std::optional<Flaw> collision_flaw(const Clearance& clearance);

}  // namespace keyrail
