#include "curve/math/peaks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kProbes = 17;
/// Values that differ by less than this fraction count as equal, so that rounding on a plateau makes no
/// peaks.
constexpr double kSameValue = 1e-12;

/// Golden-section search for the maximum between `low` and `high`, starting from `best`.
Peak climb(const Quantity& quantity, double low, double high, Peak best) {
  constexpr int kSteps = 36;
  constexpr double kShare = 2 - std::numbers::phi;
  for (int step = 0; step < kSteps; ++step) {
    const bool upwards = high - best.time > best.time - low;
    const double time = best.time + kShare * ((upwards ? high : low) - best.time);
    if (time <= low || time >= high) break;
    const Peak probe{time, quantity(time, Side::leaving)};
    if (probe.value > best.value) {
      (upwards ? low : high) = best.time;
      best = probe;
    } else {
      (upwards ? high : low) = time;
    }
  }
  return best;
}

}  // namespace

std::vector<Peak> local_peaks(const Quantity& quantity, double from, double to, double floor) {
  // The second probe and the last but one lie this near the ends, to tell whether the ends are peaks.
  constexpr double kBeside = 1e-5;
  WorkWatch::step();
  std::array<Peak, kProbes + 2> probes;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    const double share = std::clamp((static_cast<double>(i) - 1) / (kProbes - 1), kBeside, 1 - kBeside);
    double time = i == 0 ? from : from + share * (to - from);
    if (i + 1 == probes.size()) time = to;
    probes[i] = {time, quantity(time, time < to ? Side::leaving : Side::arriving)};
  }
  std::vector<Peak> peaks;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    const Peak& probe = probes[i];
    const bool is_last = i + 1 == probes.size();
    if (i > 0 && !(probe.value > probes[i - 1].value + kSameValue * std::abs(probe.value))) continue;
    if (!is_last && probes[i + 1].value > probe.value + kSameValue * std::abs(probe.value)) continue;
    if (probe.value < floor) continue;
    peaks.push_back(i == 0 || is_last ? probe
                                      : climb(quantity, probes[i - 1].time, probes[i + 1].time, probe));
  }
  return peaks;
}

Peak highest_peak(const Quantity& quantity, std::span<const double> knots) {
  Peak best{knots.front(), quantity(knots.front(), Side::leaving)};
  for (std::size_t i = 1; i < knots.size(); ++i) {
    for (const Peak& peak : local_peaks(quantity, knots[i - 1], knots[i])) {
      if (peak.value > best.value + kSameValue * std::abs(best.value)) best = peak;
    }
  }
  return best;
}

}  // namespace keyrail
