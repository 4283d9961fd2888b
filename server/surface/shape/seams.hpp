#pragma once

#include <vector>

#include "surface/shape/patch.hpp"

namespace keyrail {

/// One of the four edges of a patch.
struct PatchEdge {
  std::size_t patch = 0;
  UvAxis along = UvAxis::u;  ///< The parameter that changes along it.
  double at = 0;             ///< The value of the other parameter: 0 or 1.

  /// The place `t` along the edge, and `depth` into the patch.
  [[nodiscard]] Uv place(double t, double depth = 0) const {
    const double across = at == 0 ? depth : 1 - depth;
    return along == UvAxis::u ? Uv{t, across} : Uv{across, t};
  }
};

/// Two edges that are one curve, point for point. A closed patch has a seam with itself.
struct PatchSeam {
  PatchEdge first;
  PatchEdge second;
  bool is_reversed = false;  ///< The second runs the other way.
};

/// Finds the edges that patches share. An edge that has collapsed to a point is skipped. Where more than two
/// edges coincide, each is paired with the first.
std::vector<PatchSeam> find_seams(std::span<const Patch> patches);

/// Orders of continuity, from 0 to 2.
struct SeamOrders {
  int parametric = 2;  ///< Of the derivatives across the seam.
  int geometric = 2;   ///< Of the shape alone: 1 has no crease, and 2 no jump in curvature.
};

SeamOrders orders_across(const PatchSeam& seam, std::span<const Patch> patches);

}  // namespace keyrail
