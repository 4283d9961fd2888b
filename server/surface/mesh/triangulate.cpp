// Ear clipping (Meisters 1975), in the plane that a face lies nearest to.

#include <algorithm>

#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

class EarClipper {
 public:
  EarClipper(const Mesh& mesh, std::vector<TriangleIndices>& out) : mesh_(mesh), out_(out) {}

  void clip(std::size_t face) {
    ring_.assign(mesh_.face(face).begin(), mesh_.face(face).end());
    normal_ = mesh_.face_normal(face);
    reflex_.clear();
    for (std::size_t at = 0; at < ring_.size(); ++at) {
      if (turn(corner(at)) <= 0) reflex_.push_back(ring_[at]);
    }
    // A face that crosses itself may have no ear. Once the tries are used up, any corner is cut.
    constexpr std::size_t kTriesPerCorner = 16;
    std::size_t tries = kTriesPerCorner * ring_.size();
    for (std::size_t at = 1; ring_.size() > 3; at = (at + 1) % ring_.size()) {
      if (tries > 0 && !is_ear(corner(at))) {
        --tries;
        continue;
      }
      out_.push_back(corner(at));
      ring_.erase(ring_.begin() + static_cast<std::ptrdiff_t>(at));
    }
    out_.push_back(corner(1));
  }

 private:
  [[nodiscard]] TriangleIndices corner(std::size_t at) const {
    return {ring_[(at + ring_.size() - 1) % ring_.size()], ring_[at], ring_[(at + 1) % ring_.size()]};
  }

  /// Positive if the three vertices turn the way that the face does.
  [[nodiscard]] double turn(const TriangleIndices& three) const {
    const std::vector<Vec3>& points = mesh_.vertices;
    return glm::dot(normal_,
                    glm::cross(points[three[1]] - points[three[0]], points[three[2]] - points[three[0]]));
  }

  [[nodiscard]] bool is_ear(const TriangleIndices& ear) const {
    const auto is_inside = [&](Index reflex) {
      const auto is_there = [&](Index vertex) { return mesh_.vertices[vertex] == mesh_.vertices[reflex]; };
      return turn({ear[2], ear[0], reflex}) >= 0 && turn({ear[0], ear[1], reflex}) >= 0 &&
             turn({ear[1], ear[2], reflex}) >= 0 && std::ranges::none_of(ear, is_there);
    };
    return turn(ear) > 0 && std::ranges::none_of(reflex_, is_inside);
  }

  const Mesh& mesh_;
  std::vector<TriangleIndices>& out_;
  std::vector<Index> ring_;
  std::vector<Index> reflex_;  ///< The corners that are not convex. Only they can lie inside an ear.
  Vec3 normal_{0};
};

}  // namespace

std::vector<TriangleIndices> triangulate(const Mesh& mesh) {
  std::vector<TriangleIndices> triangles;
  triangles.reserve(mesh.corners.size() - 2 * mesh.faces());
  EarClipper clipper(mesh, triangles);
  for (std::size_t face = 0; face < mesh.faces(); ++face) clipper.clip(face);
  return triangles;
}

}  // namespace keyrail
