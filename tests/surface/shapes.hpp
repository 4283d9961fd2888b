#pragma once

// Surfaces whose geometry is known, and random ones.

#include <gtest/gtest.h>

#include <random>
#include <string>

#include "surface/mesh/topology.hpp"
#include "surface/surface.hpp"

namespace keyrail::test {

inline constexpr MeshBudget kRoomy{16'000'000};

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double low, double high) { return std::uniform_real_distribution(low, high)(engine_); }
  std::size_t count(std::size_t least, std::size_t most) {
    return std::uniform_int_distribution(least, most)(engine_);
  }
  Vec3 point(double reach = 1) {
    return {between(-reach, reach), between(-reach, reach), between(-reach, reach)};
  }
  Uv place() { return {between(0, 1), between(0, 1)}; }
  /// Its weights are from 1 to `heaviest`.
  Net net(std::size_t highest_degree, double heaviest);

 private:
  std::mt19937 engine_;
};

/// From a document. Throws a Problem.
std::shared_ptr<const Surface> surface_from(const std::string& json);

/// An exact sphere: one NURBS patch, with two poles and a seam.
Patch nurbs_sphere(double radius = 1, const Vec3& centre = Vec3(0));
Implicit implicit_sphere(double radius, double bound);
/// Round the z axis, with radii 2 and 0.5.
Implicit implicit_torus();

Mesh mesh_of(std::vector<Vec3> vertices, const std::vector<std::vector<Index>>& faces);
Mesh cube();
Mesh tetrahedron();
/// Quads on the same torus.
Mesh torus(Index rings, Index sides);
Mesh as_triangles(const Mesh& mesh);

/// By trying every triangle.
double gap_to(const Mesh& mesh, const Segment& segment);
/// Vertices - edges + faces.
std::int64_t euler_number(const Topology& topology);
/// Positive if the faces look outwards.
double volume_of(const Mesh& mesh);

testing::AssertionResult is_near(const Vec3& a, const Vec3& b, double tolerance);
/// A manifold with no boundary, whose faces agree on what is outside and all have an area.
testing::AssertionResult is_watertight(const std::shared_ptr<const Mesh>& mesh, std::int64_t euler);

}  // namespace keyrail::test
