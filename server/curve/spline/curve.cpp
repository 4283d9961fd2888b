#include "curve/spline/curve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/spline/sampler.hpp"

namespace keyrail {

Curve::Curve(Parts parts)
    : parts_(std::move(parts)),
      rows_(std::move(parts_.coefficients), (degree() + 1) * dimension(), kPadding) {
  settle_magnitude();
}

Curve::Curve(Parts parts, SharedRows<double> rows) : parts_(std::move(parts)), rows_(std::move(rows)) {
  settle_magnitude();
}

void Curve::settle_magnitude() {
  if (parts_.magnitude) return;
  double largest = 0;
  for (std::size_t segment = 0; segment < timeline().segments(); ++segment)
    largest = std::max(largest, magnitude(segment));
  parts_.magnitude = largest;
}

Polynomial Curve::component(std::size_t segment, std::size_t c) const {
  Polynomial p;
  const std::span<const double> terms = coefficients(segment);
  for (std::size_t k = 0; k <= degree(); ++k) p.add(k, terms[k * dimension() + c]);
  return p;
}

double Curve::magnitude(std::size_t segment) const {
  const std::span<const double> terms = coefficients(segment);
  const double rate = timeline().rates()[segment];
  double largest = 0;
  for (std::size_t c = 0; c < dimension(); ++c) {
    Jet sums;
    for (std::size_t k = 0; k <= degree(); ++k) {
      const double size = std::abs(terms[k * dimension() + c]);
      sums.value += size;
      sums.d1 += derivative_factor(k, 1) * size;
      sums.d2 += derivative_factor(k, 2) * size;
    }
    for (const double bound : {sums.value, sums.d1 * rate, sums.d2 * rate * rate}) {
      if (!std::isfinite(bound)) return std::numeric_limits<double>::infinity();
      largest = std::max(largest, bound);
    }
  }
  return largest;
}

Vector Curve::shape(std::size_t segment, double s, std::size_t order) const {
  Vector sum(dimension());
  if (order > degree()) return sum;
  const double* terms = coefficients(segment).data();
  for (std::size_t c = 0; c < dimension(); ++c) sum[c] = horner(terms + c, dimension(), degree(), order, s);
  return sum;
}

Vector Curve::at(const Cursor& cursor, std::size_t order) const {
  check_order(order);
  const std::size_t segment = cursor.segment;
  const Jet s = timeline().progress(cursor);
  if (order == 0) return shape(segment, s.value);

  Vector by_u;
  if (timeline().ease(segment) == nullptr) {
    by_u = shape(segment, s.value, order);
  } else {
    by_u = Vector(dimension());
    for (std::size_t c = 0; c < dimension(); ++c) {
      const Jet value = compose(component(segment, c).jet(s.value), s);
      by_u[c] = std::array{value.d1, value.d2, value.d3}[order - 1];
    }
    if (!std::isfinite(s.d1 + (order > 1 ? s.d2 : 0))) return unbounded(cursor, s.value, order);
  }
  for (std::size_t k = 0; k < order; ++k) by_u = std::move(by_u) * timeline().rates()[segment];
  return by_u;
}

Vector Curve::unbounded(const Cursor& cursor, double s, std::size_t order) const {
  const std::size_t segment = cursor.segment;
  const double rate = timeline().rates()[segment];
  const Instant around = instant_around(cursor);
  if (order > 1) {
    // Keep both ends away from the instant itself. The derivative there is already an average, which would
    // make the difference too small.
    const auto off = [&](Cursor end) {
      if (end.u == cursor.u && order > 2) end.u += (end.u < 0.5 ? kInstant : -kInstant) / 2;
      return end;
    };
    return (at(off(around.to), order - 1) - at(off(around.from), order - 1)) * (rate / kInstant);
  }
  // At a handle of zero length, time and value both stop advancing. The velocity is the finite limit of their
  // ratio.
  constexpr double kNegligible = 1e-13;  // Of a derivative, relative to the higher ones.
  constexpr double kJustInside = 1e-15;
  const Vector bend = shape(segment, s, 2);
  const bool at_rest = norm(shape(segment, s, 1)) <= kNegligible * (norm(bend) + norm(shape(segment, s, 3)));
  if (at_rest && (cursor.u == 0 || cursor.u == 1)) {
    const Cursor beside{segment, cursor.u == 0 ? kJustInside : 1 - kJustInside, cursor.side};
    const Jet nearby = timeline().progress(beside);
    const double step = nearby.value - s;
    const Vector tangent =
        (norm(bend) > kNegligible * norm(shape(segment, s, 3)) ? bend * step : Vector(dimension())) +
        shape(segment, s, 3) * (step * step / 2);
    if (std::isfinite(nearby.d1)) return tangent * nearby.d1 * rate;
  }
  return (at(around.to, 0) - at(around.from, 0)) * (rate / kInstant);
}

Vector Curve::inside(double time, std::size_t order, Side side) const {
  const Cursor cursor = timeline().locate(time, side);
  if (order > 0) return at(cursor, order);
  if (side == Side::leaving && time == span().end) return last_value();
  // An ease may start with a jump, but a key's own time gives the key's value.
  return cursor.u == 0 ? shape(cursor.segment, 0) : at(cursor, 0);
}

Vector Curve::at(double time, std::size_t order, Side side) const {
  check_order(order);
  return extrapolate(
      *this, [this](double t, std::size_t n, Side from) { return inside(t, n, from); }, time, order, side);
}

}  // namespace keyrail
