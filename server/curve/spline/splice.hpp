#pragma once

#include <optional>

#include "curve/spline/curve.hpp"

namespace keyrail {

/// A copy of `whole` in which the part between two times is replaced by that of `patch`. Both times must be
/// breaks of both curves. With no `from` the patch supplies the start, and with no `to` the end. The curves
/// must be open, and have the same dimension and degree.
Curve splice(const Curve& whole, const Curve& patch, std::optional<double> from, std::optional<double> to);

}  // namespace keyrail
