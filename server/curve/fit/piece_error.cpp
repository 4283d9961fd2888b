#include "curve/fit/piece_error.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace keyrail {
namespace {

constexpr std::size_t kErrorDegree = kErrorProbes + 1;
/// How many of the polynomial's last coefficients make up the doubt.
constexpr std::size_t kDoubtTerms = 2;

/// The polynomial's values half way between neighbouring Chebyshev points, and then its last coefficients.
using Derived = std::array<double, kErrorDegree + kDoubtTerms>;

/// What an error of 1 at one probe adds to a Chebyshev coefficient.
double coefficient_weight(std::size_t probe, std::size_t term) {
  const double weight = (term == 0 || term == kErrorDegree ? 1.0 : 2.0) / kErrorDegree;
  return weight * std::cos(std::numbers::pi * static_cast<double>(term * (probe + 1)) / kErrorDegree);
}

Derived derived_weights(std::size_t probe) {
  Derived weights{};
  for (std::size_t gap = 0; gap < kErrorDegree; ++gap) {
    const double angle = std::numbers::pi * (static_cast<double>(gap) + 0.5) / kErrorDegree;
    for (std::size_t term = 0; term <= kErrorDegree; ++term)
      weights[gap] += coefficient_weight(probe, term) * std::cos(static_cast<double>(term) * angle);
  }
  for (std::size_t i = 0; i < kDoubtTerms; ++i)
    weights[kErrorDegree + i] = coefficient_weight(probe, kErrorDegree - i);
  return weights;
}

template <class Make>
auto for_each_probe(const Make& make) {
  std::array<decltype(make(0)), kErrorProbes> all{};
  for (std::size_t probe = 0; probe < kErrorProbes; ++probe) all[probe] = make(probe);
  return all;
}

/// The highest top of the parabolas through each local maximum and its two neighbours.
double highest_top(std::span<const double> squares) {
  double highest = 0;
  for (std::size_t i = 1; i + 1 < squares.size(); ++i) {
    if (squares[i] <= squares[i - 1] || squares[i] < squares[i + 1]) continue;
    const double before = std::sqrt(squares[i - 1]);
    const double top = std::sqrt(squares[i]);
    const double after = std::sqrt(squares[i + 1]);
    const double bend = (top - before) + (top - after);
    highest = std::max(highest, bend > 0 ? top + (after - before) * (after - before) / (8 * bend) : top);
  }
  return highest;
}

}  // namespace

const std::array<double, kErrorProbes>& probe_shares() {
  static const auto shares = for_each_probe([](std::size_t probe) {
    return (1 - std::cos(std::numbers::pi * static_cast<double>(probe + 1) / kErrorDegree)) / 2;
  });
  return shares;
}

ErrorEstimate estimate_error(std::span<const ProbedErrors> components) {
  static const auto weights = for_each_probe(derived_weights);
  // Counting in this unit keeps the squares from overflowing or vanishing.
  double unit = 1e-300;
  for (const ProbedErrors& errors : components) {
    for (const double error : errors) unit = std::max(unit, std::abs(error));
  }
  const double scale = 1 / unit;

  std::array<double, 2 * kErrorDegree + 1> squares{};  // At the points and half way between them, in order.
  double doubt_squared = 0;
  for (const ProbedErrors& errors : components) {
    Derived derived{};
    for (std::size_t probe = 0; probe < kErrorProbes; ++probe) {
      const double error = errors[probe] * scale;
      squares[2 * probe + 2] += error * error;
      for (std::size_t i = 0; i < derived.size(); ++i) derived[i] += error * weights[probe][i];
    }
    for (std::size_t gap = 0; gap < kErrorDegree; ++gap) squares[2 * gap + 1] += derived[gap] * derived[gap];
    for (std::size_t i = kErrorDegree; i < derived.size(); ++i) doubt_squared += derived[i] * derived[i];
  }
  if (!std::isfinite(doubt_squared)) return {INFINITY, 0};
  return {unit * highest_top(squares), unit * std::sqrt(doubt_squared)};
}

}  // namespace keyrail
