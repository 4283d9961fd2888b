#pragma once

#include <functional>
#include <span>
#include <vector>

#include "curve/math/jet.hpp"

namespace keyrail {

struct Peak {
  double time = 0;
  double value = 0;
};

/// A quantity over time, which may jump.
using Quantity = std::function<double(double time, Side side)>;

/// The local maxima of a quantity that is smooth from `from` to `to`, including any at those two ends. It
/// probes at even steps, and refines each probe that is higher than its neighbours by golden-section search.
/// Probes below `floor` are skipped.
std::vector<Peak> local_peaks(const Quantity& quantity, double from, double to, double floor = -1e308);

/// The greatest value of a quantity that is smooth between neighbouring knots, and the first time it is
/// reached.
Peak highest_peak(const Quantity& quantity, std::span<const double> knots);

}  // namespace keyrail
