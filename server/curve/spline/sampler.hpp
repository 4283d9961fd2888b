#pragma once

// The inner loop of sampling. Every path through it does the same multiplications and additions in
// the same order, none fused, so a time has the same bits on every path and every CPU.

#include <cstddef>
#include <span>

namespace keyrail {

class Curve;

/// What differentiating `order` times multiplies the coefficient of a power by.
constexpr double derivative_factor(std::size_t power, std::size_t order) {
  double factor = 1;
  for (std::size_t k = 0; k < order; ++k) factor *= static_cast<double>(power) - static_cast<double>(k);
  return factor;
}

/// A derivative of a polynomial whose coefficients lie `stride` apart.
inline double horner(const double* terms, std::size_t stride, std::size_t degree, std::size_t order,
                     double s) {
  double sum = derivative_factor(degree, order) * terms[degree * stride];
  for (std::size_t k = degree; k-- > order;) sum = sum * s + derivative_factor(k, order) * terms[k * stride];
  return sum;
}

/// Samples the leading times that lie in segments with no ease, and returns how many those were.
/// It may scribble on the rest of `out`, which has a row for every time.
std::size_t sample_plain(const Curve& curve, std::span<const double> times, std::size_t order,
                         std::span<double> out);

}  // namespace keyrail
