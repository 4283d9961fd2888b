#include "format/analysis/short_numbers.hpp"

#include <algorithm>
#include <cmath>

namespace keyrail {
namespace {

constexpr double kShorteningShare = 0.125;
/// A segment of quaternions is rounded only if it keeps this far from zero, which bounds the turn that
/// results.
constexpr double kLeastQuaternion = 0.95;

/// The most that a Bezier moves when its numbers are rounded to multiples of `step`. It is a weighted mean of
/// its control points, so it moves no further than they do.
double most_movement(double step, std::size_t dimension, Metric metric) {
  const double distance = step / 2 * std::sqrt(static_cast<double>(dimension));
  if (metric != Metric::rotation) return distance;
  return 2 * std::asin(std::min(1.0, distance / kLeastQuaternion)) / kRadiansPerDegree;
}

bool keeps_from_zero(std::span<const double> quaternions) {
  const Quat between = to_quat(quaternions) + to_quat(quaternions.last(4));
  const double least = kLeastQuaternion * glm::length(between);
  for (std::size_t first = 0; first < quaternions.size(); first += 4) {
    if (!(glm::dot(to_quat(quaternions.subspan(first)), between) > least)) return false;
  }
  return true;
}

}  // namespace

Accuracy before_shortening(const Accuracy& accuracy) {
  return {(1 - kShorteningShare) * accuracy.tolerance, accuracy.most};
}

void shorten_numbers(BezierPath& path, Metric metric, double tolerance) {
  constexpr double kLargestScale = 1e15;
  // Beyond this many steps from zero, a double's own rounding would add to the movement.
  constexpr double kMostSteps = 1e12;
  constexpr double kMargin = 1.001;
  if (path.is_inexact.size() != path.segments()) return;
  // A loose tolerance still gets numbers that are fine beside the error that the fit has.
  const double allowed = std::min(tolerance - path.max_error, path.max_error) / kMargin;
  double scale = 1;
  while (scale < kLargestScale && most_movement(1 / scale, path.dimension, metric) > allowed) scale *= 10;
  if (scale >= kLargestScale) return;

  const std::size_t width = 4 * path.dimension;
  const auto numbers_of = [&](std::size_t segment) {
    return std::span(path.points).subspan(segment * width, width);
  };
  std::vector<bool> is_rounded(path.segments());
  for (std::size_t segment = 1; segment + 1 < path.segments(); ++segment)
    is_rounded[segment] =
        path.is_inexact[segment] && (metric != Metric::rotation || keeps_from_zero(numbers_of(segment)));
  if (std::ranges::find(is_rounded, true) == is_rounded.end()) return;

  for (std::size_t segment = 1; segment + 1 < path.segments(); ++segment) {
    if (!is_rounded[segment]) continue;
    // An end that is shared with a segment that keeps its digits keeps them too.
    std::span<double> numbers = numbers_of(segment).subspan(is_rounded[segment - 1] ? 0 : path.dimension);
    if (!is_rounded[segment + 1]) numbers = numbers.first(numbers.size() - path.dimension);
    for (double& number : numbers) {
      if (std::abs(number) * scale < kMostSteps) number = std::rint(number * scale) / scale + 0.0;
    }
  }
  path.max_error += kMargin * most_movement(1 / scale, path.dimension, metric);
}

}  // namespace keyrail
