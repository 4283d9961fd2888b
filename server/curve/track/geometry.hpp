#pragma once

// The shape of a curve's path, whatever its timing.

#include "curve/spline/curve.hpp"
#include "curve/track/leg_table.hpp"

namespace keyrail {

SegmentSpeed segment_speed(const Curve& curve, std::size_t segment);

/// The derivatives of a path by its own length, in the direction of rising s.
struct PathDerivatives {
  double speed = 0;  ///< By s. Zero at a point of rest, where only the tangent's limit is known.
  Vector tangent;    ///< A unit vector; zero if the whole segment stands still.
  Vector curvature;  ///< Towards the centre of the bend, and as long as 1 / its radius.
  Vector curvature_rate;
};

/// `side` says from where a cusp is approached: arriving is from lower s.
PathDerivatives path_derivatives(const Curve& curve, std::size_t segment, double s, Side side);

struct Bounds {
  Vector min;
  Vector max;
};

/// The smallest box around the path, from the roots of its derivative.
Bounds path_bounds(const Curve& curve);

}  // namespace keyrail
