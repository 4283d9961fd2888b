#pragma once

// Curves that are given by control points or path data instead of keys. Each is converted to polynomial
// segments, exactly or to within rounding, so everything that works on a keyed track works on it too.

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "curve/spline/curve.hpp"

namespace keyrail {

/// Rows of `dimension` numbers.
struct Points {
  std::vector<double> numbers;
  std::size_t dimension = 1;

  [[nodiscard]] std::size_t size() const { return numbers.size() / dimension; }
  [[nodiscard]] std::span<const double> operator[](std::size_t i) const {
    return std::span(numbers).subspan(i * dimension, dimension);
  }
};

/// A shape over a parameter that runs from 0 to 1, built from its start to its end.
class FreeForm {
 public:
  /// Three more terms than a segment keeps. The extra ones estimate the truncation error.
  static constexpr std::size_t kSeriesTerms = kMaxDegree + 4;
  /// Writes the Taylor coefficients of f(centre + radius x), by rising power of x and then by component.
  using Series = std::function<void(double centre, double radius, std::span<long double> terms)>;

  explicit FreeForm(std::size_t dimension) : dimension_(dimension) {}

  // Each of these adds a part that runs up to the parameter `end`, and may throw SpecError.

  /// For a rational curve, `points` are homogeneous: each row is the point times its weight, and then the
  /// weight.
  void add_bezier(double end, const Points& points);
  /// Adds a function that is analytic on [0, 1], and goes from `first` to `last`. It is followed to within
  /// rounding errors relative to `size`.
  void add_analytic(double end, const Series& series, const Vector& first, const Vector& last, double size);
  /// Puts a joint at the end of what has been added so far.
  void add_joint() { joints_.push_back(ends_.back()); }

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  [[nodiscard]] Vector first_value() const { return Vector(std::span(terms_).first(dimension_)); }
  [[nodiscard]] const Vector& last_value() const { return last_; }
  /// Whether the last value equals the first, to within 1e-9 of the curve's size.
  [[nodiscard]] bool ends_as_it_starts() const;

  /// Maps the parameter onto [0, duration]. Only the settings for extrapolation and closing apply. A closing
  /// segment is the cubic that matches the velocity at both of its ends. Throws SpecError.
  [[nodiscard]] Curve compile(double duration, const TrackSettings& settings) const;

 private:
  void add_piece(double end, std::span<const double> terms);
  void add_stretch(double start, double end, const Series& series, double from, double to, double size);

  std::size_t dimension_;
  std::vector<double> ends_{0};
  std::vector<double> joints_;
  std::vector<std::size_t> offsets_{0};  ///< Where each piece's terms start, and then where they all end.
  std::vector<double> terms_;
  Vector last_;
};

// All of these throw SpecError, whose field is the argument at fault.

/// One curve of any degree up to 64.
FreeForm bezier_curve(const Points& points);
/// The one polynomial through up to 64 points. With no parameters given they are 0, 1, 2, ...
FreeForm polynomial_curve(const Points& points, std::span<const double> parameters = {});

struct Nurbs {
  std::size_t degree = 3;
  Points points;
  std::vector<double> weights;  ///< All 1 if there are none.
  std::vector<double> knots;    ///< Clamped and uniform if there are none.
};
FreeForm nurbs_curve(const Nurbs& nurbs);

struct Chaikin {
  Points points;
  bool closed = false;
  std::optional<std::size_t> levels;  ///< With none, the limit curve: a uniform quadratic B-spline.
};
/// Refuses to make more than `most_points`.
FreeForm chaikin_curve(const Chaikin& chaikin, std::size_t most_points);

/// One subpath of SVG path data, with an equal share of the parameter for each drawing command.
FreeForm svg_path_curve(std::string_view data);

}  // namespace keyrail
