#include "surface/clearance.hpp"

#include "document/compile/model.hpp"
#include "model/read.hpp"
#include "surface/shapes.hpp"

namespace keyrail::test {
namespace {

/// From time 0 to 1.
BezierPath path_of(const std::array<Vec3, 4>& controls) {
  BezierPath path{3, {0}};
  path.append(
      1, {to_vector(controls[0]), to_vector(controls[1]), to_vector(controls[2]), to_vector(controls[3])});
  return path;
}

BezierPath path_of(const Segment& line) {
  return path_of({line.from, line.at(1.0 / 3), line.at(2.0 / 3), line.to});
}

/// A smooth path that may well pass through anything within 1 of the origin.
BezierPath random_path(Dice& dice, double reach) {
  BezierPath path{3, {0}};
  Vec3 point = dice.point(reach);
  for (int segment = 1; segment <= 3; ++segment) {
    const Vec3 end = dice.point(reach);
    path.append(segment, {to_vector(point), to_vector(point + dice.point()), to_vector(end + dice.point()),
                          to_vector(end)});
    point = end;
  }
  return path;
}

/// Compares with a dense scan of a signed distance that is known in closed form.
template <class Distance>
void expect_agreement(const Surface& surface, const Distance& distance) {
  constexpr int kSteps = 6000;
  Dice dice(8);
  int touches = 0;
  constexpr int kRounds = 24;
  for (int round = 0; round < kRounds; ++round) {
    const BezierPath path = random_path(dice, 3);
    const auto at = [&](double time) { return distance(to_vec3(path.at(time))); };
    double least = kFar;
    double crossing = kFar;
    for (int step = 0; step <= kSteps && crossing == kFar; ++step) {
      const double time = 3.0 * step / kSteps;
      least = std::min(least, std::abs(at(time)));
      if (at(time) * at(0) < 0) crossing = time;
    }
    const Clearance found = clearance_of(path, surface);
    EXPECT_LT(found.max_error, 1e-6);
    EXPECT_NEAR(distance(found.point), 0, 1e-9);
    EXPECT_NEAR(std::abs(at(found.time)), found.gap, 1e-6);
    EXPECT_NEAR(crossing < kFar ? found.time : found.gap, crossing < kFar ? crossing : least,
                crossing < kFar ? 6e-4 : 1e-4);
    EXPECT_LE(found.gap, least + found.max_error);
    touches += found.gap == 0 ? 1 : 0;
  }
  EXPECT_GT(touches, 0);
  EXPECT_LT(touches, kRounds);
}

TEST(Clearance, AgreesWithGeometryOnSpheres) {
  const auto distance = [](const Vec3& point) { return glm::length(point) - 1.25; };
  expect_agreement(Surface({nurbs_sphere(1.25)}), distance);
  expect_agreement(Surface(implicit_sphere(1.25, 2)), distance);
}

TEST(Clearance, AgreesWithGeometryOnAQuarticTorus) {
  expect_agreement(Surface(implicit_torus()),
                   [](const Vec3& p) { return std::hypot(std::hypot(p.x, p.y) - 2, p.z) - 0.5; });
}

TEST(Clearance, AgreesWithGeometryOnACube) {
  expect_agreement(Surface(cube(), Scheme::none), [](const Vec3& point) {
    const Vec3 past = glm::abs(point) - 1.0;
    return glm::length(glm::max(past, Vec3(0))) + std::min(past[largest_axis(past)], 0.0);
  });
}

TEST(Clearance, TreeAgreesWithTryingEveryTriangle) {
  const Surface surface(torus(40, 20), Scheme::none);
  Dice dice(9);
  for (int round = 0; round < 100; ++round) {
    const Segment line{dice.point(5), dice.point(5)};
    EXPECT_NEAR(clearance_of(path_of(line), surface).gap, gap_to(*surface.polygons(), line), 1e-6);
  }
}

TEST(Clearance, AgreesWithAFineMeshOnRandomPatches) {
  constexpr double kTolerance = 2e-3;
  Dice dice(10);
  for (int round = 0; round < 12; ++round) {
    const Surface surface({Patch(dice.net(4, 2))});
    const Segment line{dice.point(2), dice.point(2)};
    const Clearance found = clearance_of(path_of(line), surface);
    EXPECT_NEAR(found.gap, gap_to(*surface.mesh({.tolerance = kTolerance}, kRoomy).mesh, line), kTolerance);
    EXPECT_LT(found.max_error, 1e-6);
  }
}

TEST(Clearance, FastCameraCannotSlipThroughAThinWallOfAnyType) {
  const std::string bounds = R"(,"bounds":{"min":[-2,-2,-2],"max":[3,2,2]}})";
  const std::string quad = R"("vertices":[[0,-1,-1],[0,1,-1],[0,1,1],[0,-1,1]],"faces":[[0,1,2,3]]})";
  for (const std::string& wall : std::vector<std::string>{
           R"({"type":"mesh",)" + quad,
           R"({"type":"mesh","scheme":"catmull-clark",)" + quad,
           R"({"type":"bezier","patches":[[[[0,-1,-1],[0,-1,1]],[[0,1,-1],[0,1,1]]]]})",
           R"({"type":"nurbs","points":[[[0,-1,-1],[0,-1,1]],[[0,1,-1],[0,1,1]]],"weights":[[1,2],[3,1]]})",
           R"({"type":"polynomial","y":[[-1],[2]],"z":[[-1,2]]})",
           R"({"type":"implicit","terms":[[1,1,0,0]])" + bounds,
           // A disc a millionth thick, and a sheet across which the sign does not even change.
           R"({"type":"implicit","terms":[[1e12,2,0,0],[1,0,2,0],[1,0,0,2],[-1,0,0,0]])" + bounds,
           R"({"type":"implicit","terms":[[1,2,0,0]])" + bounds,
       }) {
    const Clearance found =
        clearance_of(path_of(Segment{{-3e4, 0.1, 0.2}, {7e4, 0.2, 0.1}}), *surface_from(wall));
    EXPECT_EQ(found.gap, 0) << wall;
    EXPECT_NEAR(found.time, 0.3, 1e-8) << wall;
    EXPECT_TRUE(collision_flaw(found));
  }
}

TEST(Clearance, IsToTheLimitOfASubdivisionSurface) {
  // The middle of a face of a Catmull-Clark cube ends up at 68/81.
  const Clearance found =
      clearance_of(path_of(Segment{{0.95, -3, 0}, {0.95, 3, 0}}), Surface(cube(), Scheme::catmull_clark));
  EXPECT_NEAR(found.gap, 0.95 - 68.0 / 81, found.max_error);
  EXPECT_LT(found.max_error, 4e-4);
  EXPECT_FALSE(collision_flaw(found));
}

TEST(Clearance, StopsAtTheBoundsOfAnImplicitSurface) {
  const auto slope = surface_from(
      R"({"type":"implicit","terms":[[1,1,0,0],[-1,0,1,0],[0.1,0,0,2]],"bounds":{"min":[-1,-1,-1],"max":[1,1,1]}})");
  EXPECT_NEAR(clearance_of(path_of(Segment{{3, 3, 0}, {4, 4, 0}}), *slope).gap, std::sqrt(8.0), 1e-6);
  EXPECT_THROW(clearance_of(path_of(Segment{}), Surface(implicit_sphere(9, 1))), Unanswerable);
}

TEST(Clearance, ClosesInOnTermsThatMixAxes) {
  const auto saddle = surface_from(
      R"({"type":"implicit","terms":[[1,0,1,0],[-1,2,0,1],[1,2,0,0]],"bounds":{"min":[-2,-2,-2],"max":[2,2,2]}})");
  Dice dice(11);
  for (int round = 0; round < 20; ++round) {
    EXPECT_LT(clearance_of(path_of(Segment{dice.point(2.5), dice.point(2.5)}), *saddle).max_error, 1e-6);
  }
}

TEST(Clearance, StatesALargerErrorWhereEveryPointIsEquallyNear) {
  const Clearance found = clearance_of(path_of(Segment{}), Surface({nurbs_sphere()}));
  EXPECT_NEAR(found.gap, 1, 1e-12);
  EXPECT_LT(found.max_error, 1e-3);
}

Clearance camera_by_cube(const std::string& camera, Space space = Space::gltf) {
  return clearance_of(*read_document(Collection::cameras, camera, {}).model.camera(),
                      Surface(cube(), Scheme::none), space);
}

TEST(Clearance, CutPassesThroughNothing) {
  EXPECT_NEAR(
      camera_by_cube(R"({"interpolation":"step","keys":[{"position":[-3,0,0]},{"position":[2,0,0]}]})").gap,
      1, 1e-6);
}

TEST(Clearance, FollowsPacingExtrapolationAndSpace) {
  const std::string keys = R"("keys":[{"time":0,"position":[-5,0,0]},{"time":1,"position":[11,0,0]}]})";
  EXPECT_NEAR(camera_by_cube(R"({"interpolation":"linear","pacing":"in-quad",)" + keys).time, 0.5, 1e-5);
  const Clearance carried_on = camera_by_cube(
      R"({"position":{"after":"linear","keys":[{"value":[-5,0,0]},{"value":[-4,0,0]}]},"keys":[{"time":0,"fov":40},{"time":9,"fov":50}]})");
  EXPECT_NEAR(carried_on.time, 4, 1e-5);
  const Clearance still = camera_by_cube(R"({"keys":[{"position":[0,3,0]}]})", Space::unreal);
  EXPECT_NEAR(still.gap, 200, 1e-9);
  EXPECT_TRUE(is_near(still.point, {0, 0, 100}, 1e-9));
}

}  // namespace
}  // namespace keyrail::test
