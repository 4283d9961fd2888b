#pragma once

// The inner loop of sampling. Every path through it does the same multiplications and additions in
// the same order, none fused, so a time has the same bits on every path and every CPU.

#include <cstddef>
#include <span>

namespace keyrail {

class Curve;

/// The factor on the coefficient of s^power after differentiating `order` times.
constexpr double derivative_factor(std::size_t power, std::size_t order) {
  double factor = 1;
  for (std::size_t k = 0; k < order; ++k) factor *= static_cast<double>(power) - static_cast<double>(k);
  return factor;
}

/// Evaluates a polynomial, or its derivative of that order, by Horner's rule. Its coefficients lie `stride`
/// apart.
inline double horner(const double* terms, std::size_t stride, std::size_t degree, std::size_t order,
                     double s) {
  double sum = derivative_factor(degree, order) * terms[degree * stride];
  for (std::size_t k = degree; k-- > order;) sum = sum * s + derivative_factor(k, order) * terms[k * stride];
  return sum;
}

inline constexpr std::size_t kHighestPlainOrder = 2;

/// Samples times from the first on, until one lies outside the span or in a segment with an ease. Returns how
/// many it sampled. `out` needs a row for every time, and the rows after those sampled may be overwritten.
/// Throws std::invalid_argument if `out` is too short, or the order is above kHighestPlainOrder.
std::size_t sample_plain(const Curve& curve, std::span<const double> times, std::size_t order,
                         std::span<double> out);

}  // namespace keyrail
