#pragma once

#include <vector>

#include "curve/smooth/corridor.hpp"

namespace keyrail {

/// A time in which a motion rests, but for jitter.
struct Hold {
  double from = 0;
  double to = 0;
  Vector value;
  double max_error = 0;
};

/// The holds in order of time. Each leaves the moves beside it some time to start and stop in.
/// A slow drift is not a hold, and neither is the instant at which a motion turns back.
std::vector<Hold> find_holds(const Corridor& corridor);

}  // namespace keyrail
