#include "format/obj/obj.hpp"

#include <array>

#include "document/json/number_writer.hpp"
#include "format/base/sections.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

using Points = std::vector<Vec3> Mesh::*;

Section obj_points(std::string_view keyword, const std::shared_ptr<const Mesh>& mesh, Points points) {
  return {"", mesh->vertices.size(), [keyword, mesh, points](std::string& out, std::size_t i) {
            std::array<char, kNumberRoom> digits;
            out += keyword;
            for (const double number : to_vector(((*mesh).*points)[i])) {
              (out += ' ').append(digits.data(), write_number(digits.data(), number));
            }
            out += '\n';
          }};
}

Pieces mesh_obj(const std::shared_ptr<const Mesh>& mesh, std::string_view /*name*/) {
  const auto write_face = [mesh](std::string& out, std::size_t face) {
    out += 'f';
    for (const Index vertex : mesh->face(face)) {
      const std::string number = std::to_string(vertex + 1);
      (out += ' ').append(number).append("//").append(number);
    }
    out += '\n';
  };
  return section_pieces({{"# Written by Keyrail\n"},
                         obj_points("v", mesh, &Mesh::vertices),
                         obj_points("vn", mesh, &Mesh::normals),
                         {"", mesh->faces(), write_face}});
}

}  // namespace

FileFormat obj_format() {
  return {{"obj", "an OBJ", ".obj", "model/obj"},
          FormatReader{Clue::shape, is_obj, read_obj},
          std::nullopt,
          mesh_obj};
}

}  // namespace keyrail
