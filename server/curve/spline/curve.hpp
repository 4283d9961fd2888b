#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "curve/math/polynomial.hpp"
#include "curve/math/vector.hpp"
#include "curve/spline/timeline.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// Polynomial segments on a timeline: what every interpolation compiles to. Immutable, so safe to share.
class Curve {
 public:
  /// The sampler loads whole vectors, so this many spare numbers follow the coefficients.
  static constexpr std::size_t kPadding = 4;

  struct Parts {
    Timeline timeline;
    std::size_t dimension = 1;
    std::size_t degree = 3;            ///< From 3 to kMaxDegree.
    std::vector<double> coefficients;  ///< By segment, then by rising power of s, then by component.
    Vector last_value;                 ///< Given apart, so that the last key is met exactly.
    bool is_local = false;             ///< Whether each segment depends on the keys near it alone.
    std::optional<double> magnitude;   ///< If a bound is known already.
  };

  Curve() = default;
  explicit Curve(Parts parts);

  [[nodiscard]] const Timeline& timeline() const { return parts_.timeline; }
  [[nodiscard]] const Span& span() const { return timeline().span(); }
  [[nodiscard]] std::size_t dimension() const { return parts_.dimension; }
  [[nodiscard]] std::size_t degree() const { return parts_.degree; }
  [[nodiscard]] bool is_local() const { return parts_.is_local; }
  [[nodiscard]] Vector first_value() const { return Vector(coefficients(0).first(dimension())); }
  [[nodiscard]] const Vector& last_value() const { return parts_.last_value; }
  [[nodiscard]] std::span<const double> coefficients(std::size_t segment) const {
    const std::size_t stride = (degree() + 1) * dimension();
    return std::span(parts_.coefficients).subspan(segment * stride, stride);
  }
  /// One component of a segment's shape, as a polynomial in s.
  [[nodiscard]] Polynomial component(std::size_t segment, std::size_t c) const;

  /// A bound on a segment's values, velocities and accelerations before easing. Infinite if they overflow.
  [[nodiscard]] double magnitude(std::size_t segment) const;
  /// A bound on all of them.
  [[nodiscard]] double magnitude() const { return *parts_.magnitude; }

  /// A segment's shape, or its derivative of that order by s.
  [[nodiscard]] Vector shape(std::size_t segment, double s, std::size_t order = 0) const;
  /// The value at any time, or its derivative by time of an order up to 3.
  [[nodiscard]] Vector at(double time, std::size_t order = 0, Side side = Side::leaving) const;
  [[nodiscard]] Vector at(const Cursor& cursor, std::size_t order) const;

  /// Writes at(time, order) for each time, row after row, with the same bits but many times faster.
  /// The order is at most 2. The times may come in any order.
  void sample(std::span<const double> times, std::size_t order, std::span<double> out) const;

 private:
  [[nodiscard]] Vector inside(double time, std::size_t order, Side side) const;
  [[nodiscard]] Vector unbounded(const Cursor& cursor, double s, std::size_t order) const;

  Parts parts_;
};

/// Throws SpecError, also for keys so large or so close that the curve overflows.
Curve compile_curve(const TrackSpec& spec);

/// A motion along `curve` at any time, given `inside(time, order, side)` for the times within its span.
template <class Inside>
Vector extrapolate(const Curve& curve, const Inside& inside, double time, std::size_t order, Side side) {
  if (curve.span().contains(time)) return inside(time, order, side);
  const Resolved place = curve.span().resolve(time, side);
  if (place.direction == 0) {
    if (order > 1 || (order == 1 && place.beyond == 0)) return Vector(curve.dimension());
    Vector edge = inside(place.time, order, place.side);
    return order == 1 || place.beyond == 0 ? edge : edge + inside(place.time, 1, place.side) * place.beyond;
  }
  if (order > 0 && place.direction < 0) {
    return inside(place.time, order, opposite(side)) * (order % 2 == 1 ? -1 : 1);
  }
  Vector value = inside(place.time, order, side);
  if (order > 0 || place.offsets == 0) return value;
  return value + (curve.last_value() - curve.first_value()) * place.offsets;
}

}  // namespace keyrail
