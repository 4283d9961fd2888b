#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace keyrail {

inline constexpr std::size_t kHighestBezierDegree = 64;

/// The knots of a B-spline, checked against its degree and its number of control points.
class KnotVector {
 public:
  /// With no knots given they are clamped and uniform on [0, 1].
  /// Throws SpecError, whose field is "degree", "points" or "knots".
  KnotVector(std::size_t degree, std::size_t points, std::vector<double> knots = {});

  [[nodiscard]] std::size_t degree() const { return degree_; }
  [[nodiscard]] std::size_t spans() const { return firsts_.size(); }
  /// Where a knot span starts, as a fraction of the whole parameter range. share(spans()) is 1.
  [[nodiscard]] double share(std::size_t span) const;
  /// The first of the degree + 1 control points that shape a span.
  [[nodiscard]] std::size_t first_point(std::size_t span) const { return firsts_[span]; }

  /// A span's degree + 1 Bezier points, by knot insertion (Boehm 1980). `points` has all the control points
  /// as rows of any width, so homogeneous coordinates and whole rows of a grid work too.
  [[nodiscard]] std::vector<double> bezier_points(std::size_t span, std::span<const double> points,
                                                  std::size_t width) const;

 private:
  std::size_t degree_;
  std::vector<double> knots_;
  std::vector<std::size_t> firsts_;  ///< first_point() for each span of non-zero length.
};

}  // namespace keyrail
