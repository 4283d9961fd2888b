#pragma once

// The shape of a curve's path, whatever its timing.

#include "curve/spline/curve.hpp"
#include "curve/track/leg_table.hpp"

namespace keyrail {

SegmentSpeed segment_speed(const Curve& curve, std::size_t segment);

/// The derivatives of a path with respect to arc length, in the direction of rising s.
struct PathDerivatives {
  double speed = 0;  ///< Distance per unit of s. Where it is zero, only the tangent is known, as a limit.
  Vector tangent;    ///< A unit vector; zero if the whole segment stands still.
  Vector curvature;  ///< Points to the centre of the bend. Its length is 1 / the radius.
  Vector curvature_rate;
};

/// At a cusp, `side` says from which direction it is approached: arriving means from lower s.
PathDerivatives path_derivatives(const Curve& curve, std::size_t segment, double s, Side side);

/// Only the tangent of path_derivatives(), which is much quicker.
Vector path_tangent(const Curve& curve, std::size_t segment, double s, Side side);

/// The speed, in distance per unit of s, up to which a segment counts as being at rest.
double resting_speed(const Curve& curve, std::size_t segment);

// Their names in version 0.1.
using Bearing = PathDerivatives;
inline PathDerivatives bearing(const Curve& curve, std::size_t segment, double s, Side side) {
  return path_derivatives(curve, segment, s, side);
}

struct Bounds {
  Vector min;
  Vector max;
};

/// The smallest box around the path, from the roots of its derivative.
Bounds path_bounds(const Curve& curve);

}  // namespace keyrail
