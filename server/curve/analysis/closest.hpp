#pragma once

#include "curve/track/track.hpp"

namespace keyrail {

struct Closest {
  double time = 0;
  Vector value;
  double distance = 0;  ///< Along the path.
  double gap = 0;       ///< From the point.
};

/// The point on the whole path that is nearest to `point`, which must have the track's dimension. If several
/// are equally near, it is the first.
Closest closest_point(const Track& track, const Vector& point);

}  // namespace keyrail
