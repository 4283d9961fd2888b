#pragma once

#include "curve/fit/plain_keys.hpp"

namespace keyrail::gltf {

/// The keys as a sampler can hold them: every number is a float, times count from `origin` and rise strictly,
/// and a jump takes the time from one float to the next. The error grows by what that costs, as measured at a
/// few places in each segment. Throws a Problem for numbers beyond a float's range.
PlainKeys float_keys(const PlainKeys& exact, double origin, double tolerance);

}  // namespace keyrail::gltf
