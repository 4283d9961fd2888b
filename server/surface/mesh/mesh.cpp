#include "surface/mesh/mesh.hpp"

#include <algorithm>

#include "curve/base/error.hpp"

namespace keyrail {

void Mesh::add_face(std::span<const Index> face) {
  corners.insert(corners.end(), face.begin(), face.end());
  starts.push_back(static_cast<Index>(corners.size()));
}

Vec3 Mesh::face_normal(std::size_t index) const {
  const std::span<const Index> ring = face(index);
  const Vec3& first = vertices[ring.front()];
  Vec3 sum(0);
  for (std::size_t k = 2; k < ring.size(); ++k) {
    sum += glm::cross(vertices[ring[k - 1]] - first, vertices[ring[k]] - first);
  }
  return sum;
}

void Mesh::average_normals() {
  normals.assign(vertices.size(), Vec3(0));
  for (std::size_t index = 0; index < faces(); ++index) {
    const Vec3 normal = face_normal(index);
    for (const Index vertex : face(index)) normals[vertex] += normal;
  }
  for (Vec3& normal : normals) normal = unit_normal(normal);
}

void Mesh::drop_unused_vertices() {
  std::vector<Index> renamed(vertices.size(), kNoIndex);
  for (const Index vertex : corners) renamed[vertex] = 0;
  Index kept = 0;
  for (std::size_t vertex = 0; vertex < vertices.size(); ++vertex) {
    if (renamed[vertex] == kNoIndex) continue;
    vertices[kept] = vertices[vertex];
    normals[kept] = normals[vertex];
    renamed[vertex] = kept++;
  }
  vertices.resize(kept);
  normals.resize(kept);
  for (Index& vertex : corners) vertex = renamed[vertex];
}

Vec3 unit_normal(const Vec3& direction) {
  // Scaled first, so that the squares neither vanish nor overflow.
  const Vec3 sizes = glm::abs(direction);
  const Vec3 unit = unit_or_zero(direction / sizes[largest_axis(sizes)]);
  return unit == Vec3(0) ? Vec3(0, 0, 1) : unit;
}

bool MeshBudget::allows(double vertices, double corners) const {
  // However high the limit is set, every index must fit OpenSubdiv's int.
  const auto most = std::min<std::size_t>(numbers, std::numeric_limits<int>::max());
  return 6 * vertices + corners <= static_cast<double>(most);
}

void MeshBudget::check(double vertices, double corners) const {
  if (allows(vertices, corners)) return;
  throw TooMuch("The mesh would have more than " + std::to_string(numbers) + " numbers.");
}

void MeshBudget::check_work(double operations) const {
  constexpr double kOperationsPerNumber = 32;
  constexpr double kAlwaysAllowed = 1e7;
  if (operations <= std::max(kAlwaysAllowed, kOperationsPerNumber * static_cast<double>(numbers))) return;
  throw TooMuch("So fine a mesh of this surface would take too long to make.");
}

}  // namespace keyrail
