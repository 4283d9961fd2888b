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

/// The local maxima, the ends included, of a quantity that is smooth from `from` to `to`: probes, and then a
/// golden-section search round each probe that tops its neighbours. Those under `floor` are passed over.
std::vector<Peak> local_peaks(const Quantity& quantity, double from, double to, double floor = -1e308);

/// The greatest value of a quantity that is smooth between neighbouring knots, and the first time it is
/// reached.
Peak highest_peak(const Quantity& quantity, std::span<const double> knots);

}  // namespace keyrail
