#include "curve/track/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/spline/sampler.hpp"

namespace keyrail {
namespace {

/// A rough size for the segment: its largest coefficient, not counting the constant terms.
double segment_size(const Curve& curve, std::size_t segment) {
  double largest = 0;
  for (const double term : curve.coefficients(segment).subspan(curve.dimension())) {
    largest = std::max(largest, std::abs(term));
  }
  return largest;
}

/// Where the speed is zero, the tangent is along the first higher derivative that is not.
Vector tangent_at_rest(const Curve& curve, std::size_t segment, double s, Side side, double negligible) {
  constexpr double kNearAnEnd = 1e-4;
  const bool from_below = s > 1 - kNearAnEnd || (s >= kNearAnEnd && side == Side::arriving);
  for (std::size_t order = 2; order <= curve.degree(); ++order) {
    const Vector derivative = curve.shape(segment, s, order);
    const double size = norm(derivative);
    if (size > negligible) return derivative / (from_below && order % 2 == 0 ? -size : size);
  }
  return Vector(curve.dimension());
}

}  // namespace

SegmentSpeed segment_speed(const Curve& curve, std::size_t segment) {
  const double scale = segment_size(curve, segment);
  const auto is_zero = [](double term) { return term == 0; };
  if (scale < std::numeric_limits<double>::min() ||
      std::ranges::all_of(curve.coefficients(segment).subspan(2 * curve.dimension()), is_zero)) {
    return {[speed = norm(curve.shape(segment, 0, 1))](double) { return speed; }, true};
  }

  // Scaled to about 1, so that no square overflows or vanishes.
  const std::size_t dimension = curve.dimension();
  const std::size_t count = curve.degree();
  const std::span<const double> terms = curve.coefficients(segment);
  std::vector<double> slopes(dimension * count);
  Polynomial growth;  // Half the derivative of the squared speed.
  for (std::size_t c = 0; c < dimension; ++c) {
    Polynomial slope;
    for (std::size_t k = 0; k < count; ++k) {
      slopes[c * count + k] = derivative_factor(k + 1, 1) * (terms[(k + 1) * dimension + c] / scale);
      slope.add(k, slopes[c * count + k]);
    }
    growth.add_product(slope, slope.derivative());
  }
  std::vector<double> dips = growth.roots(0, 1);
  std::erase_if(dips, [&](double s) { return growth.jet(s).d1 < 0; });

  auto speed = [slopes = std::move(slopes), count, scale](double s) {
    double squares = 0;
    for (std::size_t first = 0; first < slopes.size(); first += count) {
      const double* p = slopes.data() + first;
      const double slope = count == 3 ? (p[2] * s + p[1]) * s + p[0] : horner(p, 1, count - 1, 0, s);
      squares += slope * slope;
    }
    return scale * std::sqrt(squares);
  };
  return {std::move(speed), false, std::move(dips)};
}

double resting_speed(const Curve& curve, std::size_t segment) {
  constexpr double kAtRest = 1e-9;
  return kAtRest * segment_size(curve, segment);
}

Vector path_tangent(const Curve& curve, std::size_t segment, double s, Side side) {
  Vector slope = curve.shape(segment, s, 1);
  const double speed = norm(slope);
  const double least = resting_speed(curve, segment);
  return speed <= least ? tangent_at_rest(curve, segment, s, side, least) : std::move(slope) / speed;
}

PathDerivatives path_derivatives(const Curve& curve, std::size_t segment, double s, Side side) {
  const double scale = segment_size(curve, segment);
  const Vector zero(curve.dimension());
  const Vector first = curve.shape(segment, s, 1);
  const double speed = norm(first);
  if (speed <= resting_speed(curve, segment)) return {0, path_tangent(curve, segment, s, side), zero, zero};

  const Vector tangent = first / speed;
  const Vector second = curve.shape(segment, s, 2) / speed;
  const Vector third = curve.shape(segment, s, 3) / speed;
  // At low speed the tangent is imprecise. Ignore sideways parts within that error, so that a straight path
  // does not seem to bend.
  const auto across = [&](const Vector& v) {
    const Vector part = v - tangent * dot(v, tangent);
    const double noise = 32 * std::numeric_limits<double>::epsilon() * (1 + norm(v)) * (1 + scale / speed);
    return norm(part) > noise ? part : zero;
  };
  const Vector turn = across(second);
  const Vector turn_rate = across(third) - tangent * dot(turn, turn) - turn * (3 * dot(second, tangent));
  return {speed, tangent, turn / speed, turn_rate / speed / speed};
}

Bounds path_bounds(const Curve& curve) {
  Bounds box{curve.last_value(), curve.last_value()};
  const auto include = [&](std::size_t c, double x) {
    box.min[c] = std::min(box.min[c], x);
    box.max[c] = std::max(box.max[c], x);
  };
  for (const Leg& leg : legs_of(curve.timeline())) {
    WorkWatch::step();
    const auto [low, high] = std::minmax(leg.s0, leg.s1);
    for (std::size_t c = 0; c < curve.dimension(); ++c) {
      const Polynomial p = curve.component(leg.segment, c);
      for (const double s : {0.0, low, high}) include(c, p(s));
      for (const double s : p.derivative().roots(low, high)) include(c, p(s));
    }
  }
  return box;
}

}  // namespace keyrail
