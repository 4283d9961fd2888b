#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <vector>

#include "curve/math/jet.hpp"

namespace keyrail {

/// The highest degree of a curve's segments.
inline constexpr std::size_t kMaxDegree = 11;

/// A polynomial in one variable, with room for the product of two segments.
class Polynomial {
 public:
  Polynomial() = default;
  /// The constant term comes first.
  Polynomial(std::initializer_list<double> coefficients);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double operator[](std::size_t power) const { return terms_[power]; }
  /// Adds to the coefficient of one power.
  void add(std::size_t power, double coefficient);

  [[nodiscard]] double operator()(double x) const {
    double sum = 0;
    for (std::size_t k = size_; k-- > 0;) sum = sum * x + terms_[k];
    return sum;
  }
  [[nodiscard]] Jet jet(double x) const;
  [[nodiscard]] Polynomial derivative() const;
  /// Adds the product of a and b.
  void add_product(const Polynomial& a, const Polynomial& b);

  /// Where the sign changes strictly between `low` and `high`, in order.
  [[nodiscard]] std::vector<double> roots(double low, double high) const;

 private:
  std::array<double, 2 * kMaxDegree + 1> terms_{};
  std::size_t size_ = 0;
};

/// Finds where a rising function is zero between `low` and `high`, to within rounding. It uses Newton's
/// method, and bisects whenever a step would leave the bracket. `f` returns a Jet, of which the value and the
/// slope are used.
template <class Function>
double solve_rising(const Function& f, double low, double high, double guess) {
  constexpr int kMostSteps = 200;
  constexpr double kConverged = 2e-16;  // A step this small, relative to x, is rounding.
  double x = guess;
  for (int step = 0; step < kMostSteps; ++step) {
    const Jet here = f(x);
    if (here.value == 0) break;
    (here.value < 0 ? low : high) = x;
    double next = x - here.value / here.d1;
    if (std::isfinite(here.d1) && std::abs(next - x) <= kConverged * std::abs(x)) break;
    if (std::isnan(next) || next <= low || next >= high) next = low + (high - low) / 2;
    if (next <= low || next >= high) break;
    x = next;
  }
  return x;
}

}  // namespace keyrail
