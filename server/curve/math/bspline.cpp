#include "curve/math/bspline.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "curve/base/error.hpp"

namespace keyrail {

KnotVector::KnotVector(std::size_t degree, std::size_t points, std::vector<double> knots)
    : degree_(degree), knots_(std::move(knots)) {
  const std::string of_degree = " of degree " + std::to_string(degree);
  if (degree < 1 || degree > kHighestBezierDegree) {
    throw SpecError("out_of_range", {{}, "degree"}, "The degree must be a whole number from 1 to 64.");
  }
  if (points <= degree) {
    throw SpecError("shape_mismatch", {{}, "points"},
                    "A B-spline" + of_degree + " needs at least " + std::to_string(degree + 1) +
                        " points, not " + std::to_string(points) + ". Add points, or lower the degree.");
  }
  const std::size_t count = points + degree + 1;
  if (knots_.empty()) {
    for (std::size_t i = 0; i < count; ++i) {
      knots_.push_back(static_cast<double>(std::clamp(i, degree, points) - degree) /
                       static_cast<double>(points - degree));
    }
  }
  if (knots_.size() != count) {
    throw SpecError("shape_mismatch", {{}, "knots"},
                    std::to_string(points) + " points" + of_degree + " need " + std::to_string(count) +
                        " knots, not " + std::to_string(knots_.size()) +
                        (knots_.size() + 2 == count
                             ? ". Rhino and Maya leave out the outermost two: repeat the first and the last."
                             : "."));
  }
  if (const auto fall = std::ranges::is_sorted_until(knots_); fall != knots_.end()) {
    throw SpecError(
        "out_of_range", {{}, "knots"},
        "Knots must never decrease, but knot " + std::to_string(fall - knots_.begin()) + " does.");
  }
  for (std::size_t k = degree; k < points; ++k) {
    if (knots_[k] < knots_[k + 1]) firsts_.push_back(k - degree);
  }
  if (firsts_.empty() || !std::isfinite(knots_.back() - knots_.front())) {
    throw SpecError("out_of_range", {{}, "knots"},
                    "The knots leave no finite range of parameters. Spread the inner ones out.");
  }
}

double KnotVector::share(std::size_t span) const {
  if (span == spans()) return 1;
  return (knots_[firsts_[span] + degree_] - knots_[degree_]) /
         (knots_[knots_.size() - degree_ - 1] - knots_[degree_]);
}

std::vector<double> KnotVector::bezier_points(std::size_t span, std::span<const double> points,
                                              std::size_t width) const {
  const std::size_t p = degree_;
  const std::span<const double> local = points.subspan(firsts_[span] * width, (p + 1) * width);
  std::vector<double> rows(local.begin(), local.end());
  const double* t = &knots_[firsts_[span]];
  const auto blend = [&](std::size_t into, std::size_t first, double share) {
    for (std::size_t c = 0; c < width; ++c) {
      rows[into * width + c] = (1 - share) * rows[first * width + c] + share * rows[(first + 1) * width + c];
    }
  };
  // Insert the knot at each end of the span until its multiplicity equals the degree.
  for (std::size_t r = 1; r < p; ++r) {
    for (std::size_t j = 0; j + r < p; ++j) blend(j, j, (t[p] - t[j + r]) / (t[p + 1 + j] - t[j + r]));
  }
  for (std::size_t r = 1; r < p; ++r) {
    for (std::size_t j = p; j > r; --j) blend(j, j - 1, (t[p + 1] - t[p]) / (t[p + 1 + j - r] - t[p]));
  }
  return rows;
}

}  // namespace keyrail
