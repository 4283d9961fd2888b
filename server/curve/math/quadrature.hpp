#pragma once

// Gauss-Legendre quadrature.

#include <array>
#include <cmath>
#include <cstddef>

#include "curve/base/work_watch.hpp"

namespace keyrail {

/// A node of a rule on [-1, 1]. The rules are symmetric, so each node is used at `place` and at `-place`.
struct GaussNode {
  double place;
  double weight;
};

inline constexpr std::array<GaussNode, 2> kGauss4{
    {{0.3399810435848563, 0.6521451548625461}, {0.8611363115940526, 0.3478548451374538}}};
inline constexpr std::array<GaussNode, 4> kGauss8{{{0.1834346424956498, 0.3626837833783620},
                                                   {0.5255324099163290, 0.3137066458778873},
                                                   {0.7966664774136267, 0.2223810344533745},
                                                   {0.9602898564975363, 0.1012285362903763}}};

/// The integral of f over the interval between a and b. Their order does not matter.
template <std::size_t Count, class Function>
double gauss(const std::array<GaussNode, Count>& rule, const Function& f, double a, double b) {
  const double middle = (a + b) / 2;
  const double half = (b - a) / 2;
  double sum = 0;
  for (const GaussNode& node : rule)
    sum += node.weight * (f(middle - half * node.place) + f(middle + half * node.place));
  return sum * std::abs(half);
}

/// Adaptive quadrature. `estimate` is the interval's integral by kGauss8. The interval is halved,
/// recursively, until halving changes the result by less than `tolerance`.
template <class Function>
double refine_integral(const Function& f, double a, double b, double estimate, double tolerance,
                       int depth = 0) {
  constexpr int kDeepest = 40;
  WorkWatch::step();
  const double middle = (a + b) / 2;
  const double left = gauss(kGauss8, f, a, middle);
  const double right = gauss(kGauss8, f, middle, b);
  if (!(std::abs(left + right - estimate) > tolerance) || depth == kDeepest) return left + right;
  return refine_integral(f, a, middle, left, tolerance, depth + 1) +
         refine_integral(f, middle, b, right, tolerance, depth + 1);
}

}  // namespace keyrail
