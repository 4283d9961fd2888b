#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "curve/base/arguments.hpp"
#include "curve/math/polynomial.hpp"
#include "curve/math/vector.hpp"
#include "curve/spline/timeline.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// Polynomial segments on a timeline: what every interpolation compiles to. Immutable, so safe to share.
class Curve {
 public:
  /// The sampler loads whole SIMD vectors, so this many spare numbers follow the coefficients.
  static constexpr std::size_t kPadding = 4;

  struct Parts {
    Timeline timeline;
    std::size_t dimension = 1;
    std::size_t degree = 3;            ///< From 3 to kMaxDegree.
    std::vector<double> coefficients;  ///< By segment, then by rising power of s, then by component.
    Vector last_value;                 ///< Stored separately, so that the last key is reached exactly.
    bool is_local = false;             ///< Whether each segment depends only on the keys near it.
    std::optional<double> magnitude;   ///< What magnitude() returns. It is computed if empty.
  };

  Curve() = default;
  explicit Curve(Parts parts);
  /// Takes the coefficients from `rows`, which has a row for each segment and kPadding, and not from `parts`.
  Curve(Parts parts, SharedRows<double> rows);

  [[nodiscard]] const Timeline& timeline() const { return parts_.timeline; }
  [[nodiscard]] const Span& span() const { return timeline().span(); }
  [[nodiscard]] std::size_t dimension() const { return parts_.dimension; }
  [[nodiscard]] std::size_t degree() const { return parts_.degree; }
  [[nodiscard]] bool is_local() const { return parts_.is_local; }
  [[nodiscard]] Vector first_value() const { return Vector(coefficients(0).first(dimension())); }
  [[nodiscard]] const Vector& last_value() const { return parts_.last_value; }
  /// Those of the next segment need not follow in memory.
  [[nodiscard]] std::span<const double> coefficients(std::size_t segment) const { return rows_.row(segment); }
  [[nodiscard]] const SharedRows<double>& coefficient_rows() const { return rows_; }
  /// One component of a segment's shape, as a polynomial in s.
  [[nodiscard]] Polynomial component(std::size_t segment, std::size_t c) const;

  /// A bound on a segment's values, velocities and accelerations before easing. Infinite if they overflow.
  [[nodiscard]] double magnitude(std::size_t segment) const;
  /// The same bound for the whole curve.
  [[nodiscard]] double magnitude() const { return *parts_.magnitude; }

  /// A segment's polynomial at s, or its derivative of that order with respect to s.
  [[nodiscard]] Vector shape(std::size_t segment, double s, std::size_t order = 0) const;
  /// The value at any time (order 0), or its velocity, acceleration or jerk (1 to 3). A higher order throws
  /// std::invalid_argument.
  [[nodiscard]] Vector at(double time, std::size_t order = 0, Side side = Side::leaving) const;
  [[nodiscard]] Vector at(const Cursor& cursor, std::size_t order) const;

  /// Writes at(time, order) for each time, one row after another. It gives the same bits as at(), many times
  /// faster. The times need not be sorted.
  /// Throws std::invalid_argument if the order is above 3, or `out` is too short.
  void sample(std::span<const double> times, std::size_t order, std::span<double> out) const;
  /// Writes shape(segment, s, order) for each s, one row after another. It throws as sample() does.
  void sample_shape(std::size_t segment, std::span<const double> s, std::size_t order,
                    std::span<double> out) const;

 private:
  [[nodiscard]] Vector inside(double time, std::size_t order, Side side) const;
  /// A finite stand-in for a derivative at an instant where the ease is vertical.
  [[nodiscard]] Vector unbounded(const Cursor& cursor, double s, std::size_t order) const;

  /// Computes what magnitude() returns, unless it was given.
  void settle_magnitude();

  Parts parts_;  ///< Its coefficients are in rows_.
  SharedRows<double> rows_;
};

/// Throws SpecError, also for keys so large or so close that the curve overflows.
Curve compile_curve(const TrackSpec& spec);

/// Applies the curve's `before` and `after` modes. `inside(time, order, side)` gives the motion within the
/// span, and this extends it to any time.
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
