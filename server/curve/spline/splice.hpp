#pragma once

#include <optional>

#include "curve/spline/curve.hpp"

namespace keyrail {

/// `whole`, with its motion from one time to another taken from `patch`. Both times are breaks of both
/// curves; a missing one means that the patch has that end. The curves must be open, and alike in dimension
/// and degree.
Curve splice(const Curve& whole, const Curve& patch, std::optional<double> from, std::optional<double> to);

}  // namespace keyrail
