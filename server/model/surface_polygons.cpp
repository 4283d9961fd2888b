#include <algorithm>

#include "curve/base/number_text.hpp"
#include "model/surface_members.hpp"

namespace keyrail {
namespace {

class FaceReader {
 public:
  FaceReader(Mesh& mesh, Scheme scheme)
      : mesh_(mesh), scheme_(scheme), last_face_(mesh.vertices.size(), kNoIndex) {}

  void add(std::string_view json, const std::string& pointer) {
    const std::vector<double> indices =
        read_number_grid(json, pointer, 1, 1, "a face: an array of vertex indices").numbers;
    if (indices.size() < 3 || indices.size() > kMostCorners) {
      throw Problem::in_body("out_of_range", pointer,
                             "A face needs from 3 to " + std::to_string(kMostCorners) + " vertices, not " +
                                 std::to_string(indices.size()) + ".");
    }
    for (std::size_t k = 0; k < indices.size(); ++k) add_corner(indices[k], pointer, k);
    if (scheme_ == Scheme::loop && indices.size() != 3) {
      throw Problem::in_body("not_triangles", pointer,
                             "Loop subdivision needs triangles, but this face has " +
                                 std::to_string(indices.size()) +
                                 " corners. Split it, or use catmull-clark.");
    }
    mesh_.starts.push_back(static_cast<Index>(mesh_.corners.size()));
  }

 private:
  void add_corner(double index, const std::string& pointer, std::size_t corner) {
    if (!is_whole_up_to(index, mesh_.vertices.size() - 1)) {
      throw Problem::in_body("out_of_range", below(pointer, corner),
                             "There is no vertex " + number_text(index) + ". Indices run from 0 to " +
                                 std::to_string(mesh_.vertices.size() - 1) + ".");
    }
    const auto vertex = static_cast<Index>(index);
    if (last_face_[vertex] == mesh_.faces()) {
      throw Problem::in_body(
          "repeated_vertex", below(pointer, corner),
          "The face has vertex " + std::to_string(vertex) + " twice. List each corner once.");
    }
    last_face_[vertex] = static_cast<Index>(mesh_.faces());
    mesh_.corners.push_back(vertex);
  }

  Mesh& mesh_;
  Scheme scheme_;
  std::vector<Index> last_face_;  ///< For each vertex, the latest face that used it.
};

/// Cutting a face into triangles takes time in the square of its corners.
void check_intricacy(const Mesh& mesh, const std::string& pointer, const Limits& limits) {
  constexpr std::size_t kWorkPerKey = 256;
  std::size_t work = 0;
  for (std::size_t face = 0; face < mesh.faces(); ++face)
    work += mesh.face(face).size() * mesh.face(face).size();
  if (work / kWorkPerKey <= limits.keys) return;
  throw Problem::in_body(
      "too_many_points", pointer,
      "Too many faces have very many corners. Cut them into triangles, or raise --max-keys.");
}

}  // namespace

Mesh read_polygons(const Fields& fields, Scheme scheme, const Limits& limits) {
  constexpr std::size_t kCornersPerKey = 6;
  Mesh mesh;
  mesh.vertices =
      read_points(required_member(fields, "vertices", "an array of points"), fields.pointer("vertices"), 1)
          .points;
  check_count(mesh.vertices.size(), "vertices", fields.pointer("vertices"), limits);
  const std::string pointer = fields.pointer("faces");
  const std::string_view json =
      required_member(fields, "faces", "an array of faces, each an array of vertex indices");
  check_count(std::ranges::count(json, ',') + 1, "corners of faces", pointer, limits, kCornersPerKey);
  FaceReader reader(mesh, scheme);
  for (const std::string_view face : array_elements(json, pointer))
    reader.add(face, below(pointer, mesh.faces()));
  check_intricacy(mesh, pointer, limits);
  return mesh;
}

}  // namespace keyrail
