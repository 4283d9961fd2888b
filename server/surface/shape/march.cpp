// Marching tetrahedra (Doi and Koide 1991), with each cube split into Kuhn's six. Unlike marching cubes it
// has no ambiguous case, so the mesh is always a manifold.

#include <algorithm>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/math/polynomial.hpp"
#include "surface/shape/implicit.hpp"

namespace keyrail {
namespace {

/// The six tetrahedra of a cube, whose corners are numbered with one bit for each axis. Each is listed in an
/// order that gives it a positive volume.
constexpr std::array<std::array<unsigned, 4>, 6> kTetrahedra{
    {{0, 1, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}, {0, 3, 2, 7}, {0, 6, 4, 7}}};

struct Node {
  Vec3 point;
  double value;
  /// The mesh vertex, if any, on the edge from this node to each other corner of the cube that starts here.
  std::array<Index, 8> crossings;
};

class Marcher {
 public:
  Marcher(const Implicit& surface, const Box3& box, std::size_t resolution, MeshBudget budget)
      : surface_(surface),
        box_(box),
        resolution_(resolution),
        budget_(budget),
        cell_(box.size() / static_cast<double>(resolution)) {}

  Mesh run() && {
    fill_layer(0);
    for (std::size_t z = 1; z <= resolution_; ++z) {
      std::swap(layers_[0], layers_[1]);
      fill_layer(z);
      for (std::size_t y = 0; y < resolution_; ++y) {
        for (std::size_t x = 0; x < resolution_; ++x) march_cube(y * (resolution_ + 1) + x);
      }
      budget_.check(static_cast<double>(mesh_.vertices.size()), static_cast<double>(mesh_.corners.size()));
    }
    return std::move(mesh_);
  }

 private:
  void fill_layer(std::size_t z) {
    layers_[1].clear();
    for (std::size_t y = 0; y <= resolution_; ++y) {
      for (std::size_t x = 0; x <= resolution_; ++x) layers_[1].push_back(node_at(Vec3(x, y, z)));
    }
  }

  /// Makes a grid node. One on or very near the surface would give triangles with no area, so it is moved
  /// slightly away.
  [[nodiscard]] Node node_at(const Vec3& place) const {
    constexpr double kNearest = 0.02;  // In cells.
    constexpr double kSteep = 0.3;
    WorkWatch::step();
    const Vec3 share = place / static_cast<double>(resolution_);
    Node node{glm::mix(box_.min, box_.max, share)};
    node.value = surface_.value(node.point);
    node.crossings.fill(kNoIndex);
    const Vec3 slope = surface_.gradient(node.point) * cell_;
    if (std::abs(node.value) > kNearest * glm::length(slope)) return node;

    // A node on a wall of the box moves along the wall. If the surface also lies along the wall, it moves
    // outwards.
    const Vec3 outward = Vec3(glm::equal(share, Vec3(1))) - Vec3(glm::equal(share, Vec3(0)));
    const Vec3 sliding = slope * (1.0 - glm::abs(outward));
    Vec3 way = node.value < 0 ? -sliding : sliding;
    if (glm::length(sliding) <= kSteep * glm::length(slope)) way = outward * glm::abs(slope);
    // At a singular point, pick a direction that no simple surface follows.
    if (way == Vec3(0)) way = Vec3(3, 5, 7);
    node.point += 2 * kNearest * cell_ * unit_or_zero(way);
    node.value = surface_.value(node.point);
    return node;
  }

  Node& corner(std::size_t cube, unsigned number) {
    return layers_[number >> 2U][cube + (number & 1U) + ((number >> 1U) & 1U) * (resolution_ + 1)];
  }

  Index crossing(std::size_t cube, unsigned inside, unsigned outside) {
    Index& vertex = corner(cube, std::min(inside, outside)).crossings[inside ^ outside];
    if (vertex != kNoIndex) return vertex;
    const Node& from = corner(cube, inside);
    const Node& to = corner(cube, outside);
    const Vec3 edge = to.point - from.point;
    const auto along = [&](double t) {
      const Vec3 point = from.point + t * edge;
      return Jet{surface_.value(point), glm::dot(surface_.gradient(point), edge)};
    };
    constexpr double kMargin = 1e-6;  // Keeps vertices apart even at a node that could not step away.
    const double root = solve_rising(along, 0, 1, from.value / (from.value - to.value));
    const Vec3 point = from.point + std::clamp(root, kMargin, 1 - kMargin) * edge;
    const Vec3 slope = surface_.gradient(point);
    vertex = static_cast<Index>(mesh_.vertices.size());
    mesh_.vertices.push_back(point);
    mesh_.normals.push_back(unit_normal(slope == Vec3(0) ? edge : slope));
    return vertex;
  }

  void march_cube(std::size_t cube) {
    unsigned inside = 0;
    for (unsigned number = 0; number < 8; ++number)
      inside |= (corner(cube, number).value < 0 ? 1U : 0U) << number;
    if (inside == 0 || inside == 0xFF) return;
    for (const std::array<unsigned, 4>& tetrahedron : kTetrahedra)
      march_tetrahedron(cube, tetrahedron, inside);
  }

  void march_tetrahedron(std::size_t cube, std::array<unsigned, 4> corners, unsigned inside) {
    // Brings the inside corners to the front by an even number of swaps, which keeps the volume positive.
    std::size_t count = 0;
    bool is_mirrored = false;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      if (((inside >> corners[k]) & 1U) == 0) continue;
      is_mirrored = is_mirrored != (k != count);
      std::swap(corners[k], corners[count++]);
    }
    auto& [a, b, c, d] = corners;
    if (is_mirrored) count < 2 ? std::swap(c, d) : std::swap(a, b);

    const auto cut = [&](unsigned in, unsigned out) { return crossing(cube, in, out); };
    if (count == 1) mesh_.add_face(std::array{cut(a, b), cut(a, c), cut(a, d)});
    if (count == 2) add_quad({cut(a, c), cut(a, d), cut(b, d), cut(b, c)});
    if (count == 3) mesh_.add_face(std::array{cut(a, d), cut(b, d), cut(c, d)});
  }

  void add_quad(std::array<Index, 4> quad) {
    const auto diagonal = [&](int k) {
      return glm::distance(mesh_.vertices[quad[k]], mesh_.vertices[quad[k + 2]]);
    };
    if (diagonal(1) < diagonal(0)) std::ranges::rotate(quad, quad.begin() + 1);
    mesh_.add_face(std::array{quad[0], quad[1], quad[2]});
    mesh_.add_face(std::array{quad[0], quad[2], quad[3]});
  }

  const Implicit& surface_;
  Box3 box_;
  std::size_t resolution_;
  MeshBudget budget_;
  Vec3 cell_;
  std::array<std::vector<Node>, 2> layers_;
  Mesh mesh_;
};

void check_resolution(const Implicit& surface, double resolution, MeshBudget budget) {
  constexpr double kOperationsPerNode = 24;
  budget.check_work(std::pow(resolution + 1, 3) *
                    (kOperationsPerNode + 2 * static_cast<double>(surface.terms().size())));
}

double error_of(const Mesh& mesh, const Implicit& surface) {
  double error = 0;
  for (std::size_t face = 0; face < mesh.faces(); ++face) {
    const Vec3& a = mesh.vertices[mesh.face(face)[0]];
    const Vec3& b = mesh.vertices[mesh.face(face)[1]];
    const Vec3& c = mesh.vertices[mesh.face(face)[2]];
    const double longest = std::max({glm::distance(a, b), glm::distance(b, c), glm::distance(c, a)});
    for (const Vec3& point : {(a + b) / 2.0, (b + c) / 2.0, (c + a) / 2.0, (a + b + c) / 3.0}) {
      const double estimate = std::abs(surface.value(point)) / glm::length(surface.gradient(point));
      error = std::max(error, estimate < longest ? estimate : longest);
    }
  }
  constexpr double kBetweenSamples = 1.15;
  return kBetweenSamples * error;
}

}  // namespace

Mesh march(const Implicit& surface, const Box3& box, std::size_t resolution, MeshBudget budget) {
  check_resolution(surface, static_cast<double>(resolution), budget);
  return Marcher(surface, box, resolution, budget).run();
}

Meshed march_within(const Implicit& surface, const Box3& box, double tolerance, MeshBudget budget) {
  constexpr double kOvershoot = 1.1;
  for (double resolution = kDefaultImplicitResolution;;) {
    Mesh mesh = march(surface, box, static_cast<std::size_t>(resolution), budget);
    const double error = error_of(mesh, surface);
    if (error <= tolerance) return {std::make_shared<const Mesh>(std::move(mesh)), error};
    // The error falls, and the mesh grows, with the square of the resolution.
    const double growth = kOvershoot * kOvershoot * error / tolerance;
    budget.check(growth * static_cast<double>(mesh.vertices.size()),
                 growth * static_cast<double>(mesh.corners.size()));
    resolution = std::ceil(resolution * std::sqrt(growth));
  }
}

}  // namespace keyrail
