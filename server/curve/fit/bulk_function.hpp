#pragma once

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

/// A value for Signal::at that can also sample many times at once, which a fit then does. The two functions
/// travel together, so code that replaces `at` cannot leave the other one behind.
struct BulkFunction {
  std::function<Vector(double time, Side side)> at;
  /// Writes at(time, Side::leaving) for each time, one row after another.
  std::function<void(std::span<const double> times, std::span<double> out)> sample;

  Vector operator()(double time, Side side) const { return at(time, side); }
};

}  // namespace keyrail
