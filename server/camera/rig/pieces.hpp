#pragma once

// Turns a computed motion into polynomial pieces, so that it can be measured and sampled as any curve is.

#include <span>
#include <vector>

#include "camera/rig/moving.hpp"

namespace keyrail {

/// A polynomial in s, which runs from 0 at `from` to 1 at `to`.
struct Piece {
  static constexpr std::size_t kDegree = 7;

  double from = 0;
  double to = 0;
  std::array<Vec3, kDegree + 1> terms{};  ///< The constant term comes first.

  [[nodiscard]] Vec3 at(double s) const;
  /// With respect to time.
  [[nodiscard]] Derivatives derivatives(double s) const;
  [[nodiscard]] bool is_still() const;
};

/// The piece that has these derivatives at its ends (two-point Hermite interpolation).
Piece hermite_piece(double from, double to, const Derivatives& start, const Derivatives& end);

struct PiecewisePath {
  std::vector<Piece> pieces;
  double tolerance = 0;  ///< How far they may be from the motion.

  /// Throws TooMuch once there are too many.
  void add(const Piece& piece);
};

/// Fits a motion that is smooth between `knots` to within a billionth of its size. A stretch that is a
/// polynomial stays one piece. Throws TooMuch.
PiecewisePath fit_pieces(const Moving& motion, std::span<const double> knots);

/// What a curve needs besides its pieces.
struct CurveOutline {
  Span span;
  std::vector<Joint> joints;  ///< In order. A cut is added wherever the pieces jump.
  Vec3 last_value{0};
  double delay = 0;  ///< Added to the times of the pieces and the joints, which must then cover the span.
  bool closed = false;
};

Curve curve_through(const PiecewisePath& fit, const CurveOutline& outline);

/// Sorts joints, and makes one of those at the same time, which is a cut if any of them is.
void sort_joints(std::vector<Joint>& joints);

/// The joints of a motion that lie strictly between two times, through its loops. Its ends count as joints.
/// Throws TooMuch.
std::vector<Joint> unroll_joints(const Span& span, std::span<const Joint> joints, double from, double to);

}  // namespace keyrail
