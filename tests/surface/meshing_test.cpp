#include "curve/base/error.hpp"
#include "surface/shapes.hpp"

namespace keyrail::test {
namespace {

/// The largest `gap(point)` at random points of every face.
template <class Gap>
double worst_on(const Mesh& mesh, const Gap& gap) {
  Dice dice(7);
  double worst = 0;
  for (const auto& [a, b, c] : triangulate(mesh)) {
    const Vec3 share = glm::abs(dice.point());
    const Vec3 sum = share.x * mesh.vertices[a] + share.y * mesh.vertices[b] + share.z * mesh.vertices[c];
    worst = std::max(worst, std::abs(gap(sum / (share.x + share.y + share.z))));
  }
  return worst;
}

double from_unit_sphere(const Vec3& point) { return glm::length(point) - 1; }

TEST(Tessellation, SphereIsWatertightAtAnyFineness) {
  const Surface sphere({nurbs_sphere()});
  for (const Fineness& fineness :
       {Fineness{}, {.resolution = 3}, {.resolution = 17}, {.tolerance = 0.3}, {.tolerance = 0.01}}) {
    const Meshed meshed = sphere.mesh(fineness, kRoomy);
    EXPECT_TRUE(is_watertight(meshed.mesh, 2));
    EXPECT_GT(volume_of(*meshed.mesh), 0);
  }
}

TEST(Tessellation, SphereStaysWithinItsToleranceWithoutGreatWaste) {
  for (const double tolerance : {0.1, 0.01, 0.001}) {
    const Meshed meshed = Surface({nurbs_sphere()}).mesh({.tolerance = tolerance}, kRoomy);
    const double worst = worst_on(*meshed.mesh, from_unit_sphere);
    EXPECT_LE(worst, meshed.max_error.value());
    EXPECT_LE(meshed.max_error.value(), tolerance);
    EXPECT_GT(worst, tolerance / 10);
  }
}

TEST(Tessellation, RandomPatchesStayWithinTheirTolerance) {
  constexpr double kTolerance = 0.02;
  Dice dice(4);
  for (int round = 0; round < 12; ++round) {
    const Surface surface({Patch(dice.net(4, round % 2 == 0 ? 1 : 3))});
    const Meshed meshed = surface.mesh({.tolerance = kTolerance}, kRoomy);
    for (int probe = 0; probe < 20; ++probe) {
      const Vec3 point = surface.patches()[0].position(dice.place());
      EXPECT_LE(gap_to(*meshed.mesh, {point, point}), kTolerance);
    }
  }
}

TEST(Tessellation, FlatPatchMeetsABentOneOfAnotherDegreeWithNoCrack) {
  const auto surface = surface_from(R"({"type":"bezier","patches":[
      [[[0,0,0],[0,2,0]],[[-1,0,0],[-1,2,0]]],
      [[[0,2,0],[1,2,0]],[[0,1,0],[1,1,5]],[[0,0,0],[1,0,0]]]]})");
  const Topology topology(surface->mesh({.tolerance = 0.01}, kRoomy).mesh);
  EXPECT_EQ(euler_number(topology), 1);
  for (Index half = 0; half < topology.half_edges(); ++half) {
    const auto& vertices = topology.mesh().vertices;
    if (vertices[topology.origin(half)].x != 0 || vertices[topology.target(half)].x != 0) continue;
    EXPECT_NE(topology.twin(half), kNoIndex);
  }
}

TEST(Tessellation, PatchThatIsALineGivesNoFaces) {
  EXPECT_EQ(surface_from(R"({"type":"polynomial","x":[[0,1],[1]]})")->mesh({}, kRoomy).mesh->faces(), 0);
}

TEST(Tessellation, PatchWithNoAreaLeavesItsNeighboursNormalsAlone) {
  const auto surface = surface_from(R"({"type":"bezier","patches":[
      [[[0,0,0],[0,0,1]],[[0,0,0],[0,0,1]]], [[[0,0,0],[0,0,1]],[[0,1,0],[0,1,1]]]]})");
  const auto mesh = surface->mesh({.resolution = 2}, kRoomy).mesh;
  EXPECT_TRUE(mesh->normals == std::vector(9, Vec3(1, 0, 0)));
}

TEST(Marching, SphereIsWatertightEvenWhereItPassesThroughTheGrid) {
  for (const double bound : {1.0, 1.5, 2.0}) {
    for (const std::size_t resolution : {4, 6, 7, 12, 20}) {
      const auto mesh = Surface(implicit_sphere(1, bound)).mesh({.resolution = resolution}, kRoomy).mesh;
      EXPECT_TRUE(is_watertight(mesh, 2)) << bound << ' ' << resolution;
      EXPECT_GT(volume_of(*mesh), 0);
      for (std::size_t i = 0; i < mesh->vertices.size(); ++i)
        ASSERT_TRUE(is_near(mesh->vertices[i], mesh->normals[i], 1e-12));
    }
  }
}

TEST(Marching, StaysWithinItsTolerance) {
  const Meshed ring = Surface(implicit_torus()).mesh({.tolerance = 0.004}, kRoomy);
  EXPECT_TRUE(is_watertight(ring.mesh, 0));
  EXPECT_LE(
      worst_on(*ring.mesh, [](const Vec3& p) { return std::hypot(std::hypot(p.x, p.y) - 2, p.z) - 0.5; }),
      0.004);
}

TEST(Marching, FindsASurfaceFarSmallerThanItsBounds) {
  const Meshed ball = Surface(implicit_sphere(1, 1000)).mesh({}, kRoomy);
  EXPECT_TRUE(is_watertight(ball.mesh, 2));
  EXPECT_LE(worst_on(*ball.mesh, from_unit_sphere), 0.01);
}

TEST(Subdivision, StaysWithinItsToleranceOfAMuchFinerLevel) {
  constexpr double kTolerance = 0.01;
  for (const Scheme scheme : {Scheme::catmull_clark, Scheme::loop}) {
    const Surface surface(scheme == Scheme::loop ? tetrahedron() : cube(), scheme);
    const Meshed coarse = surface.mesh({.tolerance = kTolerance}, kRoomy);
    const Meshed fine = surface.mesh({.levels = 6}, kRoomy);
    EXPECT_LT(coarse.mesh->faces(), fine.mesh->faces() / 8);
    for (std::size_t i = 0; i < fine.mesh->vertices.size(); i += 97) {
      EXPECT_LE(gap_to(*coarse.mesh, {fine.mesh->vertices[i], fine.mesh->vertices[i]}), kTolerance);
      EXPECT_GT(glm::dot(fine.mesh->normals[i], fine.mesh->vertices[i]), 0);
    }
  }
}

TEST(Subdivision, RoundsTheCornersOfABoundary) {
  const Surface square(mesh_of({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {7, 7, 7}}, {{0, 1, 2, 3}}),
                       Scheme::catmull_clark);
  const auto mesh = square.mesh({.levels = 1}, kRoomy).mesh;
  EXPECT_TRUE(is_near(mesh->vertices[0], {0.125, 0.125, 0}, 1e-15));
  EXPECT_TRUE(is_near(mesh->normals[0], {0, 0, 1}, 1e-15));
}

// Any of these would exhaust the machine's memory if it were tried.
TEST(Budget, RefusesBeforeAllocating) {
  const Surface patch({nurbs_sphere()});
  const Surface implicit(implicit_sphere(1, 2));
  const Surface cage(cube(), Scheme::catmull_clark);
  for (const Surface* surface : {&patch, &implicit}) {
    EXPECT_THROW(std::ignore = surface->mesh({.resolution = std::size_t{1} << 53U}, kRoomy), TooMuch);
    EXPECT_THROW(std::ignore = surface->mesh({.resolution = 100'000}, kRoomy), TooMuch);
  }
  for (const Surface* surface : {&patch, &implicit, &cage}) {
    EXPECT_THROW(std::ignore = surface->mesh({.tolerance = 1e-300}, kRoomy), TooMuch);
  }
  EXPECT_THROW(std::ignore = cage.mesh({.levels = 30}, kRoomy), TooMuch);
}

TEST(Budget, ForecastsSubdivisionExactly) {
  constexpr std::size_t kNumbers = 6 * 98 + 4 * 96;
  const Surface cage(cube(), Scheme::catmull_clark);
  EXPECT_EQ(cage.mesh({.levels = 2}, {kNumbers}).mesh->vertices.size(), 98);
  EXPECT_THROW(std::ignore = cage.mesh({.levels = 2}, {kNumbers - 1}), TooMuch);
}

TEST(Surface, CountsTheMemoryThatASearchAdds) {
  const Surface cage(cube(), Scheme::catmull_clark);
  EXPECT_LT(cage.bytes(), 2000);
  std::ignore = cage.obstacle();
  EXPECT_GT(cage.bytes(), 1'000'000);
}

TEST(Triangulation, CoversAConcaveFaceExactly) {
  Dice dice(5);
  for (int round = 0; round < 200; ++round) {
    std::vector<Vec3> star;
    std::vector<Index> face(dice.count(4, 40));
    for (Index k = 0; k < face.size(); ++k) {
      const double angle = 2 * std::numbers::pi * k / static_cast<double>(face.size());
      star.push_back(dice.between(0.1, 1) * Vec3(std::cos(angle), 0, std::sin(angle)));
      face[k] = k;
    }
    const Mesh mesh = mesh_of(star, {face});
    const Mesh cut = as_triangles(mesh);
    double area = 0;
    for (std::size_t k = 0; k < cut.faces(); ++k) area += glm::length(cut.face_normal(k));
    EXPECT_NEAR(area, glm::length(mesh.face_normal(0)), 1e-12);
  }
}

}  // namespace
}  // namespace keyrail::test
