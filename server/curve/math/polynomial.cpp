#include "curve/math/polynomial.hpp"

#include <algorithm>

#include "curve/base/work_watch.hpp"

namespace keyrail {

Polynomial::Polynomial(std::initializer_list<double> coefficients) : size_(coefficients.size()) {
  std::ranges::copy(coefficients, terms_.begin());
}

void Polynomial::add(std::size_t power, double coefficient) {
  if (coefficient == 0) return;
  terms_.at(power) += coefficient;
  size_ = std::max(size_, power + 1);
}

Jet Polynomial::jet(double x) const {
  Jet sum;
  for (std::size_t k = size_; k-- > 0;) {
    sum = {sum.value * x + terms_[k], sum.d1 * x + sum.value, sum.d2 * x + 2 * sum.d1,
           sum.d3 * x + 3 * sum.d2};
  }
  return sum;
}

Polynomial Polynomial::derivative() const {
  Polynomial slope;
  for (std::size_t k = 1; k < size_; ++k) slope.add(k - 1, static_cast<double>(k) * terms_[k]);
  return slope;
}

void Polynomial::add_product(const Polynomial& a, const Polynomial& b) {
  for (std::size_t i = 0; i < a.size_; ++i) {
    for (std::size_t j = 0; j < b.size_; ++j) add(i + j, a.terms_[i] * b.terms_[j]);
  }
}

// Between two roots of its derivative a polynomial is monotone, and so has at most one root.
std::vector<double> Polynomial::roots(double low, double high) const {
  std::vector<double> found;
  if (size_ < 2) return found;
  WorkWatch::step();
  std::vector<double> ends = derivative().roots(low, high);
  ends.push_back(high);
  double from = low;
  double at_from = (*this)(low);
  for (const double to : ends) {
    const double at_to = (*this)(to);
    if (at_to == 0) continue;
    if (at_from != 0 && (at_from < 0) != (at_to < 0)) {
      const double sign = at_to > 0 ? 1 : -1;
      found.push_back(
          solve_rising([&](double x) { return affine(jet(x), sign, 0); }, from, to, (from + to) / 2));
    }
    from = to;
    at_from = at_to;
  }
  return found;
}

}  // namespace keyrail
