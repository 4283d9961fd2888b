#include "curve/track/leg_table.hpp"

#include <algorithm>
#include <numbers>
#include <span>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/math/quadrature.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

constexpr double kLengthTolerance = 1e-13;
constexpr double kInverseTolerance = 1e-11;

/// Splits a leg at the minima of its speed. Returns the ends of the parts, in the order of travel.
std::vector<double> smooth_parts(const Leg& leg, const SegmentSpeed& speed) {
  constexpr double kAtAnEnd = 1e-9;
  const auto [low, high] = std::minmax(leg.s0, leg.s1);
  std::vector<double> ends{low};
  for (const double dip : speed.dips) {
    if (dip > low + kAtAnEnd && dip < high - kAtAnEnd) ends.push_back(dip);
  }
  ends.push_back(high);
  if (leg.heading() < 0) std::ranges::reverse(ends);
  return ends;
}

/// Replaces values at `places` with the coefficients of the polynomial through them (Bjorck and Pereyra
/// 1970).
void interpolate(std::span<const double> places, std::span<double> terms) {
  const std::size_t last = terms.size() - 1;
  for (std::size_t k = 0; k < last; ++k) {
    for (std::size_t i = last; i > k; --i)
      terms[i] = (terms[i] - terms[i - 1]) / (places[i] - places[i - k - 1]);
  }
  for (std::size_t k = last; k-- > 0;) {
    for (std::size_t i = k; i < last; ++i) terms[i] -= terms[i + 1] * places[k];
  }
}

}  // namespace

double leg_length(const Leg& leg, const SegmentSpeed& speed) {
  if (speed.is_steady) return speed.at(0) * std::abs(leg.s1 - leg.s0);
  const std::vector<double> ends = smooth_parts(leg, speed);
  const double tolerance = kLengthTolerance * gauss(kGauss8, speed.at, leg.s0, leg.s1);
  double length = 0;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    length += refine_integral(speed.at, ends[i - 1], ends[i], gauss(kGauss8, speed.at, ends[i - 1], ends[i]),
                              tolerance);
  }
  return length;
}

LegTable::LegTable(const Leg& leg, SegmentSpeed speed, double length)
    : speed_(std::move(speed)), length_(length), heading_(leg.heading()) {
  const std::vector<double> ends = smooth_parts(leg, speed_);
  for (std::size_t i = 1; i < ends.size(); ++i) add_arcs(ends[i - 1], ends[i], 0);
  arcs_.shrink_to_fit();
}

void LegTable::add_arcs(double s0, double s1, int depth) {
  constexpr int kDeepest = 40;
  constexpr double kNegligible = 1e-14;
  // An ordinary leg needs a few arcs, and one with a cusp some hundreds. If sums overflow nothing ever fits,
  // and this limit stops the halving.
  constexpr std::size_t kMostArcs = 4096;
  if (arcs_.size() == kMostArcs)
    throw TooMuch("The path is too large or too small to measure. Scale its values.");
  WorkWatch::step();
  Arc arc{.s0 = s0};
  const double middle = (s0 + s1) / 2;
  if (!(fit(arc, s1) <= kInverseTolerance * length_)) {
    if (arc.length > kNegligible * length_ && depth < kDeepest) {
      add_arcs(s0, middle, depth + 1);
      add_arcs(middle, s1, depth + 1);
      return;
    }
    arc = {.terms = {middle}, .s0 = s0, .length = arc.length};
  }
  starts_.push_back(arcs_.empty() ? 0 : starts_.back() + arcs_.back().length);
  arcs_.push_back(arc);
}

// Distances are measured at Chebyshev nodes in s. The polynomial interpolates the even nodes, and the odd
// ones measure its error, so no root finding is needed.
double LegTable::fit(Arc& arc, double s1) const {
  constexpr std::size_t kNodes = 2 * kTerms - 1;
  constexpr double kAtRest = 1e-7;
  constexpr double kLeastSpeed = 1e-2;
  static const auto shares = [] {
    std::array<double, kNodes> cosines{};
    for (std::size_t j = 0; j < kNodes; ++j)
      cosines[j] = (1 - std::cos(std::numbers::pi * static_cast<double>(j) / (kNodes - 1))) / 2;
    return cosines;
  }();

  std::array<double, kNodes> s{arc.s0};
  std::array<double, kNodes> distance{};
  for (std::size_t j = 1; j < kNodes; ++j) {
    s[j] = arc.s0 + (s1 - arc.s0) * shares[j];
    distance[j] = distance[j - 1] + gauss(kGauss4, speed_.at, s[j - 1], s[j]);
  }
  arc.length = distance.back();
  arc.scale = 1 / arc.length;
  const double mean_speed = arc.length / std::abs(s1 - arc.s0);
  if (speed_.at(arc.s0) < kAtRest * mean_speed) {
    arc.rest = Rest::at_start;
  } else if (speed_.at(s1) < kAtRest * mean_speed) {
    arc.rest = Rest::at_end;
  }

  std::array<double, kTerms> places{};
  for (std::size_t k = 0; k < kTerms; ++k) {
    places[k] = arc.variable(distance[2 * k]);
    arc.terms[k] = s[2 * k];
  }
  interpolate(places, arc.terms);
  double worst = 0;
  for (std::size_t j = 1; j < kNodes; j += 2) {
    // At very low speed an error in s barely moves the point, but it still matters to a camera's channels
    // that are retimed by s.
    const double miss =
        std::abs(arc.parameter(distance[j]) - s[j]) * std::max(speed_.at(s[j]), kLeastSpeed * length_);
    if (std::isnan(miss)) return miss;
    worst = std::max(worst, miss);
  }
  return worst;
}

void LegTable::to_parameters(std::span<double> distances) const {
  for (std::size_t first = 0, end = 0; first < distances.size(); first = end) {
    const std::size_t i = arc_at(distances[first]);
    const Arc& arc = arcs_[i];
    const double from = starts_[i];
    const double to = i + 1 < starts_.size() ? starts_[i + 1] : length_;
    end = first + 1 + count_within(distances.subspan(first + 1), from, to);
    simd_for(end - first,
             [arc, from, run = &distances[first]](std::size_t k) { run[k] = arc.parameter(run[k] - from); });
  }
}

double LegTable::distance(double s) const {
  const auto next = std::partition_point(arcs_.begin() + 1, arcs_.end(),
                                         [&](const Arc& arc) { return (s - arc.s0) * heading_ >= 0; });
  const auto i = static_cast<std::size_t>(next - arcs_.begin()) - 1;
  return starts_[i] + gauss(kGauss8, speed_.at, arcs_[i].s0, s);
}

}  // namespace keyrail
