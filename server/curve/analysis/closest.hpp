#pragma once

#include "curve/track/track.hpp"

namespace keyrail {

struct Closest {
  double time = 0;
  Vector value;
  double distance = 0;  ///< Along the path.
  double gap = 0;       ///< From the point.
};

/// The place on the whole path that is nearest to `point`, which has the track's dimension. Of equally
/// near ones, the first.
Closest closest_point(const Track& track, const Vector& point);

}  // namespace keyrail
