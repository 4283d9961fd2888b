#pragma once

// The answers to questions about a surface, as the members of a JSON object.

#include "document/source/document.hpp"
#include "surface/mesh/topology.hpp"
#include "surface/surface.hpp"

namespace keyrail {

void write_surface_samples(JsonWriter& json, const Patch& patch, std::span<const Uv> places);
void write_surface_report(JsonWriter& json, const Surface& surface);

/// Adds `vertices`, `normals` and `faces` to the JSON object that `opening` starts, and closes it.
Pieces mesh_json(std::string opening, const std::shared_ptr<const Mesh>& mesh);

/// The counts, and whether it is a manifold.
void write_topology(JsonWriter& json, const Topology& topology);
void write_neighbours(JsonWriter& json, std::span<const Index> faces, std::span<const Index> vertices);

enum class EdgeTable : std::uint8_t { half_edge, winged_edge };

inline constexpr auto kEdgeTables =
    choices<EdgeTable>({{"half-edge", EdgeTable::half_edge}, {"winged-edge", EdgeTable::winged_edge}});

/// Adds `table` to the JSON object that `opening` starts, and closes it. Throws Unanswerable for a mesh that
/// is no manifold, and TooMuch for a table of more than `most_numbers`.
Pieces edge_table_json(std::string opening, const std::shared_ptr<const Topology>& topology, EdgeTable table,
                       std::size_t most_numbers);

}  // namespace keyrail
