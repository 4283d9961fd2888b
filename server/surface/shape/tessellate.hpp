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

/// Makes triangles on the cuts that plan_cuts() gives. Points that coincide become one vertex, and triangles
/// with no area are left out.
Meshed tessellate(std::span<const Patch> patches, const Fineness& fineness, MeshBudget budget);

}  // namespace keyrail
