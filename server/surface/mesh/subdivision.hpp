#pragma once

// Catmull-Clark and Loop subdivision, through OpenSubdiv. Boundaries are smoothed, corners included, as with
// Blender's defaults. Every function here throws Unanswerable for a mesh that is not a manifold.

#include "surface/mesh/mesh.hpp"

namespace keyrail {

enum class Scheme : std::uint8_t { none, catmull_clark, loop };

inline constexpr auto kSubdivisionSchemes = choices<Scheme>(
    {{"none", Scheme::none}, {"catmull-clark", Scheme::catmull_clark}, {"loop", Scheme::loop}});

/// Subdivides `levels` times. The vertices are not moved to the limit surface. The scheme must not be `none`,
/// nor `levels` 0. Throws TooMuch before making a mesh that the budget does not allow.
Meshed subdivide(const std::shared_ptr<const Mesh>& cage, Scheme scheme, std::size_t levels,
                 MeshBudget budget);

/// Subdivides until the mesh is within `tolerance` of the limit surface, or the budget allows no further
/// level. Measuring a level's error needs the next level, so that must fit the budget too. Throws TooMuch if
/// even one level does not.
Meshed subdivide_towards(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                         MeshBudget budget);

/// The same, but it throws TooMuch as soon as it is clear that the budget cannot meet the tolerance.
Meshed subdivide_within(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                        MeshBudget budget);

}  // namespace keyrail
