#include "surface/shape/implicit.hpp"

#include <algorithm>
#include <map>

namespace keyrail {
namespace {

/// Replaces x by centre + half * x in a polynomial whose coefficients stand `step` apart, by Horner's rule.
void substitute(std::span<double> line, std::size_t step, std::size_t degree, double centre, double half) {
  while (degree > 0 && line[degree * step] == 0) --degree;
  for (std::size_t done = 0; done < degree; ++done) {
    for (std::size_t k = degree; k-- > done;) line[k * step] += centre * line[(k + 1) * step];
  }
  double factor = 1;
  for (std::size_t k = 0; k <= degree; ++k, factor *= half) line[k * step] *= factor;
}

}  // namespace

Implicit::Implicit(std::span<const Term> terms, const Box3& bounds) : bounds_(bounds) {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, std::abs(term.coefficient));
  // Scaling by a power of two is exact.
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  std::map<std::array<std::size_t, 3>, double> sums;
  for (const Term& term : terms) sums[term.powers] += std::ldexp(term.coefficient, -exponent);
  for (const auto& [powers, coefficient] : sums) {
    if (coefficient == 0) continue;
    terms_.push_back({coefficient, powers});
    for (int axis = 0; axis < 3; ++axis) degrees_[axis] = std::max(degrees_[axis], powers[axis]);
  }
}

Implicit::Powers Implicit::powers_of(const Vec3& point) const {
  Powers powers;
  for (int axis = 0; axis < 3; ++axis) {
    powers[axis][0] = 1;
    for (std::size_t k = 1; k <= degrees_[axis]; ++k) powers[axis][k] = powers[axis][k - 1] * point[axis];
  }
  return powers;
}

double Implicit::value(const Vec3& point) const {
  const auto [x, y, z] = powers_of(point);
  double sum = 0;
  for (const auto& [coefficient, power] : terms_)
    sum += coefficient * x[power[0]] * y[power[1]] * z[power[2]];
  return sum;
}

double Implicit::magnitude(const Vec3& point) const {
  const auto [x, y, z] = powers_of(point);
  double sum = 0;
  for (const auto& [coefficient, power] : terms_)
    sum += std::abs(coefficient * x[power[0]] * y[power[1]] * z[power[2]]);
  return sum;
}

Vec3 Implicit::gradient(const Vec3& point) const {
  const Powers powers = powers_of(point);
  Vec3 sum(0);
  for (const auto& [coefficient, power] : terms_) {
    for (int axis = 0; axis < 3; ++axis) {
      if (power[axis] == 0) continue;
      const int second = (axis + 1) % 3;
      const int third = (axis + 2) % 3;
      sum[axis] += coefficient * static_cast<double>(power[axis]) * powers[axis][power[axis] - 1] *
                   powers[second][power[second]] * powers[third][power[third]];
    }
  }
  return sum;
}

std::vector<Term> Implicit::across(const Box3& cell) const {
  const std::array<std::size_t, 3> steps{(degrees_[1] + 1) * (degrees_[2] + 1), degrees_[2] + 1, 1};
  std::vector<double> dense(dense_size());
  for (const auto& [coefficient, power] : terms_)
    dense[power[0] * steps[0] + power[1] * steps[1] + power[2]] = coefficient;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t block = 0; block < dense.size(); block += steps[axis] * (degrees_[axis] + 1)) {
      for (std::size_t first = block; first < block + steps[axis]; ++first) {
        substitute(std::span(dense).subspan(first), steps[axis], degrees_[axis], cell.centre()[axis],
                   cell.size()[axis] / 2);
      }
    }
  }
  std::vector<Term> local;
  for (std::size_t i = 0; i < dense.size(); ++i) {
    if (dense[i] != 0) local.push_back({dense[i], {i / steps[0], i % steps[0] / steps[1], i % steps[1]}});
  }
  return local;
}

std::optional<Vec3> Implicit::project(const Vec3& start) const {
  // At a double root, each step only halves the distance.
  constexpr int kMostSteps = 64;
  Vec3 point = glm::clamp(start, bounds_.min, bounds_.max);
  for (int step = 0; step < kMostSteps; ++step) {
    const double here = value(point);
    if (std::abs(here) <= std::numeric_limits<double>::epsilon() * magnitude(point)) return point;
    Vec3 slope = gradient(point);
    const bool is_last = std::abs(here) <= bounds_.rounding() * glm::length(slope);
    for (int axis = 0; axis < 3; ++axis) {
      if (point[axis] == (here * slope[axis] > 0 ? bounds_.min : bounds_.max)[axis]) slope[axis] = 0;
    }
    const double length = here / glm::length(slope);
    const Vec3 next = glm::clamp(point - length * unit_or_zero(slope), bounds_.min, bounds_.max);
    if (is_last) return std::abs(length) <= bounds_.rounding() ? next : point;
    if (!std::isfinite(length)) break;
    point = next;
  }
  return std::nullopt;
}

}  // namespace keyrail
