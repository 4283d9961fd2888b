#pragma once

#include "surface/mesh/mesh.hpp"
#include "surface/shape/patch.hpp"

namespace keyrail {

/// Where to cut a patch: for u and for v, parameters that rise from 0 to 1.
using Cuts = std::array<std::vector<double>, 2>;

struct CutPlan {
  std::vector<Cuts> patches;  ///< The two sides of a seam are cut at the same points.
  std::optional<double> max_error;
};

/// Throws TooMuch, before it makes any cut, if the mesh would not fit the budget.
CutPlan plan_cuts(std::span<const Patch> patches, const Fineness& fineness, MeshBudget budget);

/// Triangles on those cuts. Points that coincide are one vertex, and no triangle is without area.
Meshed tessellate(std::span<const Patch> patches, const Fineness& fineness, MeshBudget budget);

}  // namespace keyrail
