#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "surface/mesh/box.hpp"

namespace keyrail {

using Index = std::uint32_t;
inline constexpr Index kNoIndex = std::numeric_limits<Index>::max();
using TriangleIndices = std::array<Index, 3>;

/// The most corners of a face, and the most faces round a vertex that is subdivided. Both take more than
/// linear time.
inline constexpr std::size_t kMostCorners = 1000;

/// Polygons that share vertices. Every face has three or more corners, all at different vertices.
struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<Vec3> normals;     ///< A unit vector for each vertex.
  std::vector<Index> corners;    ///< The vertices of each face in turn, counter-clockwise from outside.
  std::vector<Index> starts{0};  ///< Where each face starts in `corners`, and where the last one ends.

  [[nodiscard]] std::size_t faces() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const Index> face(std::size_t index) const {
    return std::span(corners).subspan(starts[index], starts[index + 1] - starts[index]);
  }
  [[nodiscard]] std::size_t bytes() const {
    return 2 * sizeof(Vec3) * vertices.size() + sizeof(Index) * (corners.size() + starts.size());
  }
  void add_face(std::span<const Index> face);
  /// Perpendicular to a face, with a length of twice its area.
  [[nodiscard]] Vec3 face_normal(std::size_t index) const;
  /// Sets each vertex's normal to the mean of its faces', weighted by area.
  void average_normals();
  void drop_unused_vertices();
};

/// A unit vector along `direction`, or +Z where a surface has no normal, as on a patch that is just a line.
Vec3 unit_normal(const Vec3& direction);

/// Cuts every face into triangles that cover it, concave or not.
std::vector<TriangleIndices> triangulate(const Mesh& mesh);

/// How large a mesh may be, counted as the numbers of its vertices, normals and faces.
struct MeshBudget {
  std::size_t numbers = 0;

  /// The counts are doubles, so that an estimate cannot overflow.
  [[nodiscard]] bool allows(double vertices, double corners) const;
  /// Throws TooMuch unless it allows them.
  void check(double vertices, double corners) const;
  /// Throws TooMuch if a mesh would take so many multiplications that it holds up other requests.
  void check_work(double operations) const;
};

/// How fine a mesh to make. At most one member is set. With none, each type of surface has a default.
struct Fineness {
  std::optional<std::size_t> resolution;  ///< Intervals along each side of a patch, or of the bounds.
  std::optional<double> tolerance;        ///< How far the mesh may be from the surface.
  std::optional<std::size_t> levels;      ///< How often to subdivide polygons.
};

struct Meshed {
  std::shared_ptr<const Mesh> mesh;
  std::optional<double> max_error;  ///< How far it may be from the surface, if a tolerance was asked for.
};

}  // namespace keyrail
