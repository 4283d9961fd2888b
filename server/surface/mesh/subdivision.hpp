#pragma once

// Catmull-Clark and Loop subdivision, through OpenSubdiv. Boundaries are smooth curves, corners included, as
// with Blender's defaults. All of it throws Unanswerable for a mesh that is no manifold.

#include "surface/mesh/mesh.hpp"

namespace keyrail {

enum class Scheme : std::uint8_t { none, catmull_clark, loop };

inline constexpr auto kSubdivisionSchemes = choices<Scheme>(
    {{"none", Scheme::none}, {"catmull-clark", Scheme::catmull_clark}, {"loop", Scheme::loop}});

/// The vertices stay where the last level puts them. The scheme is not `none`, and `levels` not 0.
/// Throws TooMuch before making a mesh that the budget does not allow.
Meshed subdivide(const std::shared_ptr<const Mesh>& cage, Scheme scheme, std::size_t levels,
                 MeshBudget budget);

/// The first level within `tolerance` of the limit surface, or else the last that the budget allows.
/// A level's error is measured at the vertices of the next, which must fit the budget too: if even the first
/// does not, this throws TooMuch.
Meshed subdivide_towards(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                         MeshBudget budget);

/// The same, but it throws TooMuch as soon as it is clear that the budget cannot meet the tolerance.
Meshed subdivide_within(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                        MeshBudget budget);

}  // namespace keyrail
