// A mesh as binary glTF, with its faces cut into triangles and its numbers in single precision.

#include <array>

#include "format/base/sections.hpp"
#include "format/gltf/glb.hpp"
#include "format/gltf/gltf.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

using Points = std::vector<Vec3> Mesh::*;

Section binary_points(const std::shared_ptr<const Mesh>& mesh, Points points) {
  return {"", mesh->vertices.size(), [mesh, points](std::string& out, std::size_t i) {
            for (const double number : to_vector(((*mesh).*points)[i])) gltf::append_float(out, number);
          }};
}

/// Three floats, or the three indices of a triangle.
constexpr std::size_t kTripleBytes = 12;

/// The members that describe one buffer: the positions, the normals and then the indices.
void write_buffer(JsonWriter& json, const Mesh& mesh, std::size_t triangles) {
  constexpr int kFloat = gltf::kFloat;
  constexpr int kUnsignedInt = 5125;
  constexpr int kArrayBuffer = 34962;
  constexpr int kElementArrayBuffer = 34963;
  const std::size_t point_bytes = kTripleBytes * mesh.vertices.size();
  json.key("buffers").begin_array().begin_object();
  json.key("byteLength").number(2 * point_bytes + kTripleBytes * triangles).end_object().end_array();

  json.key("bufferViews").begin_array();
  for (std::size_t view = 0; view < 3; ++view) {
    json.begin_object().key("buffer").number(0).key("byteOffset").number(view * point_bytes);
    json.key("byteLength").number(view < 2 ? point_bytes : kTripleBytes * triangles);
    json.key("target").number(view < 2 ? kArrayBuffer : kElementArrayBuffer).end_object();
  }
  json.end_array();

  const auto accessor = [&](int view, std::string_view type, int component,
                            std::size_t count) -> JsonWriter& {
    json.begin_object().key("bufferView").number(view).key("type").text(type);
    return json.key("componentType").number(component).key("count").number(count);
  };
  const auto corner = [&](std::string_view name, const Vec3& point) {
    json.key(name).begin_array();
    for (const double number : to_vector(point)) json.number(double{static_cast<float>(number)});
    json.end_array();
  };
  const Box3 box = Box3::around(mesh.vertices);
  json.key("accessors").begin_array();
  accessor(0, "VEC3", kFloat, mesh.vertices.size());
  corner("min", box.min);
  corner("max", box.max);
  json.end_object();
  accessor(1, "VEC3", kFloat, mesh.vertices.size()).end_object();
  accessor(2, "SCALAR", kUnsignedInt, 3 * triangles).end_object().end_array();
}

std::string gltf_text(const Mesh& mesh, std::size_t triangles, std::string_view name) {
  std::string text;
  JsonWriter json(text);
  json.begin_object().key("asset").raw(R"({"version":"2.0","generator":"Keyrail"})");
  json.key("scene").number(0).key("scenes").raw(R"([{"nodes":[0]}])");
  json.key("nodes").begin_array().begin_object().key("name").text(name);
  // glTF has no empty mesh.
  if (triangles > 0) json.key("mesh").number(0);
  json.end_object().end_array();
  if (triangles > 0) {
    json.key("meshes").raw(
        R"([{"primitives":[{"attributes":{"POSITION":0,"NORMAL":1},"indices":2,"material":0}]}])");
    json.key("materials").raw(R"([{"doubleSided":true,"pbrMetallicRoughness":{"metallicFactor":0}}])");
    write_buffer(json, mesh, triangles);
  }
  json.end_object();

  return text;
}

}  // namespace

Pieces mesh_glb(const std::shared_ptr<const Mesh>& mesh, std::string_view name) {
  const auto triangles = std::make_shared<const std::vector<TriangleIndices>>(triangulate(*mesh));
  const std::string text = gltf_text(*mesh, triangles->size(), name);
  const std::size_t binary = kTripleBytes * (2 * mesh->vertices.size() + triangles->size());

  if (triangles->empty()) return section_pieces({{gltf::glb_opening(text, 0)}});
  const auto write_triangle = [triangles](std::string& out, std::size_t i) {
    for (const Index vertex : (*triangles)[i]) gltf::append_word(out, vertex);
  };
  return section_pieces({{gltf::glb_opening(text, binary)},
                         binary_points(mesh, &Mesh::vertices),
                         binary_points(mesh, &Mesh::normals),
                         {"", triangles->size(), write_triangle}});
}

}  // namespace keyrail
