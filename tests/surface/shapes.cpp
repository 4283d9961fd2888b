#include "surface/shapes.hpp"

#include "document/compile/model.hpp"
#include "model/read.hpp"

namespace keyrail::test {

Net Dice::net(std::size_t highest_degree, double heaviest) {
  const std::size_t columns = count(2, highest_degree + 1);
  std::vector<Weighted> points(columns * count(2, highest_degree + 1));
  for (Weighted& control : points) {
    const double weight = between(1, heaviest);
    control = weighted(point(), weight);
  }
  return {columns, points};
}

std::shared_ptr<const Surface> surface_from(const std::string& json) {
  return read_document(Collection::surfaces, json, {}).model.surface();
}

Patch nurbs_sphere(double radius, const Vec3& centre) {
  const double w = std::sqrt(0.5);
  const std::vector<Vec3> circle{{1, 0, 1},   {1, 1, w},  {0, 1, 1},  {-1, 1, w}, {-1, 0, 1},
                                 {-1, -1, w}, {0, -1, 1}, {1, -1, w}, {1, 0, 1}};
  std::vector<Weighted> points;
  for (const Vec3& down : std::span(circle).first(5)) {
    for (const Vec3& round : circle) {
      points.push_back(
          weighted(centre + radius * Vec3(down.y * round.x, down.y * round.y, down.x), down.z * round.z));
    }
  }
  return {KnotVector(2, 5, {0, 0, 0, 1, 1, 2, 2, 2}), KnotVector(2, 9, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}),
          circle.size(), points};
}

Implicit implicit_sphere(double radius, double bound) {
  return {std::vector<Term>{{1, {2, 0, 0}}, {1, {0, 2, 0}}, {1, {0, 0, 2}}, {-radius * radius, {}}},
          {Vec3(-bound), Vec3(bound)}};
}

Implicit implicit_torus() {
  // (x^2 + y^2 + z^2 + 3.75)^2 = 16 (x^2 + y^2)
  return {std::vector<Term>{{1, {4, 0, 0}},
                            {1, {0, 4, 0}},
                            {1, {0, 0, 4}},
                            {2, {2, 2, 0}},
                            {2, {2, 0, 2}},
                            {2, {0, 2, 2}},
                            {-8.5, {2, 0, 0}},
                            {-8.5, {0, 2, 0}},
                            {7.5, {0, 0, 2}},
                            {14.0625, {}}},
          {Vec3(-3), Vec3(3)}};
}

Mesh mesh_of(std::vector<Vec3> vertices, const std::vector<std::vector<Index>>& faces) {
  Mesh mesh{std::move(vertices)};
  for (const std::vector<Index>& face : faces) mesh.add_face(face);
  mesh.average_normals();
  return mesh;
}

Mesh cube() {
  return mesh_of(
      {{-1, -1, -1}, {-1, -1, 1}, {-1, 1, -1}, {-1, 1, 1}, {1, -1, -1}, {1, -1, 1}, {1, 1, -1}, {1, 1, 1}},
      {{0, 1, 3, 2}, {4, 6, 7, 5}, {0, 4, 5, 1}, {2, 3, 7, 6}, {0, 2, 6, 4}, {1, 5, 7, 3}});
}

Mesh tetrahedron() {
  return mesh_of({{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}},
                 {{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}});
}

Mesh torus(Index rings, Index sides) {
  std::vector<Vec3> vertices;
  std::vector<std::vector<Index>> faces;
  const auto at = [&](Index i, Index j) { return i % rings * sides + j % sides; };
  for (Index i = 0; i < rings; ++i) {
    for (Index j = 0; j < sides; ++j) {
      const double a = 2 * std::numbers::pi * i / rings;
      const double b = 2 * std::numbers::pi * j / sides;
      vertices.emplace_back((2 + std::cos(b) / 2) * std::cos(a), (2 + std::cos(b) / 2) * std::sin(a),
                            std::sin(b) / 2);
      faces.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return mesh_of(vertices, faces);
}

Mesh as_triangles(const Mesh& mesh) {
  Mesh cut{mesh.vertices, mesh.normals};
  for (const TriangleIndices& triangle : triangulate(mesh)) cut.add_face(triangle);
  return cut;
}

double gap_to(const Mesh& mesh, const Segment& segment) {
  double gap = kFar;
  for (const auto& [a, b, c] : triangulate(mesh)) {
    gap = std::min(gap, nearest_on({mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]}, segment).gap);
  }
  return gap;
}

std::int64_t euler_number(const Topology& topology) {
  return static_cast<std::int64_t>(topology.mesh().vertices.size() + topology.mesh().faces() -
                                   topology.edges());
}

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (std::size_t face = 0; face < mesh.faces(); ++face)
    volume += glm::dot(mesh.vertices[mesh.face(face)[0]], mesh.face_normal(face)) / 6;
  return volume;
}

testing::AssertionResult is_near(const Vec3& a, const Vec3& b, double tolerance) {
  if (glm::distance(a, b) <= tolerance) return testing::AssertionSuccess();
  return testing::AssertionFailure() << a.x << ' ' << a.y << ' ' << a.z << " is " << glm::distance(a, b)
                                     << " from " << b.x << ' ' << b.y << ' ' << b.z;
}

testing::AssertionResult is_watertight(const std::shared_ptr<const Mesh>& mesh, std::int64_t euler) {
  const Topology topology(mesh);
  if (topology.boundary_edges() > 0)
    return testing::AssertionFailure() << topology.boundary_edges() << " boundary edges";
  if (!topology.is_manifold() || topology.flipped_edge())
    return testing::AssertionFailure() << "no oriented manifold";
  if (euler_number(topology) != euler)
    return testing::AssertionFailure() << "Euler number " << euler_number(topology);
  for (std::size_t face = 0; face < mesh->faces(); ++face) {
    if (glm::length(mesh->face_normal(face)) < 1e-12)
      return testing::AssertionFailure() << "face " << face << " has no area";
  }
  return testing::AssertionSuccess();
}

}  // namespace keyrail::test
