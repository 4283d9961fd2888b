#include "format/analysis/surface_json.hpp"

#include <utility>

#include "curve/base/error.hpp"
#include "format/base/sections.hpp"
#include "surface/shape/seams.hpp"

namespace keyrail {
namespace {

using Points = std::vector<Vec3> Mesh::*;

Section json_points(std::string opening, const std::shared_ptr<const Mesh>& mesh, Points points) {
  return json_section(
      std::move(opening), mesh->vertices.size(),
      [mesh, points](JsonWriter& json, std::size_t i) { json.numbers(to_vector(((*mesh).*points)[i])); });
}

void write_indices(JsonWriter& json, std::span<const Index> indices) {
  json.begin_array();
  for (const Index index : indices) json.number(index);
  json.end_array();
}

std::string_view name_of(const PatchEdge& edge) {
  if (edge.along == UvAxis::v) return edge.at == 0 ? "u=0" : "u=1";
  return edge.at == 0 ? "v=0" : "v=1";
}

void write_row(JsonWriter& json, std::initializer_list<Named<Index>> cells) {
  json.begin_object();
  for (const auto& [name, index] : cells) {
    json.key(name);
    index == kNoIndex ? json.null() : json.number(index);
  }
  json.end_object();
}

void write_half_edge(JsonWriter& json, const Topology& topology, Index half) {
  write_row(json, {{"origin", topology.origin(half)},
                   {"face", topology.face(half)},
                   {"edge", topology.edge(half)},
                   {"next", topology.next(half)},
                   {"previous", topology.previous(half)},
                   {"twin", topology.twin(half)}});
}

void write_winged_edge(JsonWriter& json, const WingedEdge& edge) {
  write_row(json, {{"start", edge.start},
                   {"end", edge.end},
                   {"left_face", edge.left_face},
                   {"right_face", edge.right_face},
                   {"left_previous", edge.left_previous},
                   {"left_next", edge.left_next},
                   {"right_previous", edge.right_previous},
                   {"right_next", edge.right_next}});
}

}  // namespace

void write_surface_samples(JsonWriter& json, const Patch& patch, std::span<const Uv> places) {
  std::vector<SurfacePoint> points;
  json.key("uv").begin_array();
  for (const Uv& place : places) {
    json.numbers(std::array{place.u, place.v});
    points.push_back(patch.point(place));
  }
  json.end_array().key("position").begin_array();
  for (const SurfacePoint& point : points) json.numbers(to_vector(point.position));
  json.end_array().key("normal").begin_array();
  for (const SurfacePoint& point : points) json.numbers(to_vector(point.normal + 0.0));
  json.end_array();
}

void write_surface_report(JsonWriter& json, const Surface& surface) {
  const Box3& box = surface.extent();
  json.key("bounds");
  if (box.is_empty()) {
    json.null();
  } else {
    json.begin_object()
        .key("min")
        .numbers(to_vector(box.min))
        .key("max")
        .numbers(to_vector(box.max))
        .end_object();
  }
  json.key("seams").begin_array();
  for (const PatchSeam& seam :
       surface.patches().empty() ? std::vector<PatchSeam>{} : find_seams(surface.patches())) {
    const SeamOrders orders = orders_across(seam, surface.patches());
    json.begin_object()
        .key("patches")
        .begin_array()
        .number(seam.first.patch)
        .number(seam.second.patch)
        .end_array();
    json.key("edges").begin_array().text(name_of(seam.first)).text(name_of(seam.second)).end_array();
    json.key("parametric").number(orders.parametric).key("geometric").number(orders.geometric).end_object();
  }
  json.end_array();
}

void write_topology(JsonWriter& json, const Topology& topology) {
  json.key("vertices").number(topology.mesh().vertices.size()).key("edges").number(topology.edges());
  json.key("faces").number(topology.mesh().faces()).key("boundary_edges").number(topology.boundary_edges());
  json.key("manifold").flag(topology.is_manifold());
  json.key("oriented").flag(!topology.flipped_edge() && !topology.crowded_edge());
  const auto write_edge = [&](std::string_view name, std::optional<Index> half) {
    if (half) write_indices(json.key(name), std::array{topology.origin(*half), topology.target(*half)});
  };
  write_edge("non_manifold_edge", topology.crowded_edge());
  write_edge("flipped_edge", topology.flipped_edge());
  if (topology.pinched_vertex()) json.key("non_manifold_vertex").number(*topology.pinched_vertex());
}

void write_neighbours(JsonWriter& json, std::span<const Index> faces, std::span<const Index> vertices) {
  write_indices(json.key("neighbour_faces"), faces);
  write_indices(json.key("neighbour_vertices"), vertices);
}

Pieces edge_table_json(std::string opening, const std::shared_ptr<const Topology>& topology, EdgeTable table,
                       std::size_t most_numbers) {
  topology->require_manifold("A " + std::string(kEdgeTables.name_of(table)) + " table");
  const bool is_winged = table == EdgeTable::winged_edge;
  const std::size_t rows = is_winged ? topology->edges() : topology->half_edges();
  if (rows * (is_winged ? 8 : 6) > most_numbers) {
    throw TooMuch("The table would have more than " + std::to_string(most_numbers) + " numbers.");
  }
  JsonWriter::resume(opening).key("table").begin_array();
  const auto write = [topology, is_winged](JsonWriter& json, std::size_t row) {
    const auto index = static_cast<Index>(row);
    is_winged ? write_winged_edge(json, topology->winged_edge(index))
              : write_half_edge(json, *topology, index);
  };
  return section_pieces({json_section(std::move(opening), rows, write), {"]}\n"}});
}

Pieces mesh_json(std::string opening, const std::shared_ptr<const Mesh>& mesh) {
  JsonWriter::resume(opening).key("vertices").begin_array();
  const auto write_face = [mesh](JsonWriter& json, std::size_t face) {
    json.begin_array();
    for (const Index vertex : mesh->face(face)) json.number(vertex);
    json.end_array();
  };
  return section_pieces({json_points(std::move(opening), mesh, &Mesh::vertices),
                         json_points(R"(],"normals":[)", mesh, &Mesh::normals),
                         json_section(R"(],"faces":[)", mesh->faces(), write_face),
                         {"]}\n"}});
}

}  // namespace keyrail
