#include "camera/rigs.hpp"
#include "curve/base/error.hpp"
#include "curve/freeform/free_form.hpp"

namespace keyrail::test {
namespace {

Vector forward_of(const Camera& camera, double time) {
  return to_vector(camera.pose(time, camera.space()).forward());
}
Vector up_of(const Camera& camera, double time) { return to_vector(camera.pose(time, camera.space()).up()); }

void expect_orthonormal(const Camera& camera, double time) {
  const Matrix m = camera.pose(time, camera.space()).matrix();
  const Vec3 x = to_vec3(std::span(m).subspan(0));
  const Vec3 y = to_vec3(std::span(m).subspan(4));
  ASSERT_TRUE(is_near({glm::length(x), glm::length(y), glm::dot(x, y)}, {1, 1, 0})) << time;
  ASSERT_TRUE(is_near(to_vector(glm::cross(x, y)), Vector(std::span(m).subspan(8, 3)))) << time;
  ASSERT_TRUE(to_vector(camera.angular_velocity(time, camera.space())).is_finite()) << time;
}

TEST(Camera, RefusesWhatCannotBe) {
  EXPECT_THROW(Camera({}), SpecError);
  EXPECT_THROW(Camera({.position = constant({0, 0})}), SpecError);
  EXPECT_THROW(Camera({.position = constant({0, 0, 0}), .near = 5, .far = 1}), SpecError);
  EXPECT_THROW(Camera({.position = constant({0, 0, 0}), .up = Vec3(0)}), SpecError);
}

TEST(Aim, FramesAreOrthonormalOnEveryRig) {
  for_each_rig([](const Camera& camera) {
    const std::vector<double> times = even_times({camera.span().start - 2, camera.span().end + 2}, 41);
    std::vector<double> out(4 * times.size());
    camera.sample_rotations(times, Space::unity, out);
    std::vector<double> fovs(times.size());
    camera.sample_fov(times, fovs);
    for (std::size_t i = 0; i < times.size(); ++i) {
      expect_orthonormal(camera, times[i]);
      ASSERT_EQ(fovs[i], camera.fov(times[i]));
      ASSERT_TRUE(is_near(Vector(std::span(out).subspan(4 * i, 4)),
                          to_vector(camera.pose(times[i], Space::unity).rotation), 0));
    }
  });
}

TEST(Aim, FramesAreOrthonormalOnAwkwardPaths) {
  for_gallery([](TrackSpec spec) {
    if (spec.dimension != 2) return;
    TrackSpec solid{.settings = spec.settings, .cut = spec.cut};
    solid.ease = spec.ease;
    for (std::size_t key = 0; key < spec.keys(); ++key)
      solid.add_key(spec.times[key], {spec.value(key)[1], spec.value(key)[0], 0});
    for (const auto& [name, horizon] : kHorizons.entries) {
      for (const TrackPtr& target : {TrackPtr{}, constant({0, 1, 0})}) {
        const Camera camera({.position = compile_track(solid), .target = target, .horizon = horizon});
        for (const double time : camera.knots()) expect_orthonormal(camera, time);
        for (const double time : even_times(camera.span(), 9)) expect_orthonormal(camera, time);
      }
    }
  });
}

TEST(Aim, AngularVelocityMatchesFiniteDifferencesInEverySpace) {
  Random random(31);
  for_each_rig([&](const Camera& camera) {
    for (const auto& [name, space] : kSpaces.entries) {
      const double time = random.within(camera.span());
      const Vec3 difference = rotation_vector(camera.pose(time + 1e-5, space).rotation *
                                              conjugated(camera.pose(time - 1e-5, space).rotation)) /
                              2e-5;
      ASSERT_TRUE(is_near(to_vector(camera.angular_velocity(time, space)), to_vector(difference),
                          2e-4 * (1 + glm::length(difference))))
          << name << time;
    }
  });
}

TEST(Aim, PositiveRollTurnsCounterClockwiseFromBehind) {
  const Camera camera(
      {.position = constant({0, 0, 0}), .target = constant({0, 0, -1}), .roll = constant({90})});
  EXPECT_TRUE(is_near(up_of(camera, 0), {-1, 0, 0}));
}

TEST(Aim, LookingStraightDownKeepsTheLastHeading) {
  const Camera camera({.position = compile_track(
                           spec_of({{0, {-4, 5, 0}}, {1, {0, 5, 0}}, {9, {0, 5, 0}}}, Interpolation::linear)),
                       .target = constant({0, 0, 0})});
  EXPECT_TRUE(is_near(forward_of(camera, 6), {0, -1, 0}));
  EXPECT_TRUE(is_near(up_of(camera, 6), {1, 0, 0}));
}

TEST(Aim, ALongClimbKeepsTheHeadingOfTheShortMoveBeforeIt) {
  const Camera camera({.position = compile_track(spec_of({{0, {0, 0, 0}},
                                                          {1, {0, 2, 0}},
                                                          {1.1, {0, 2, -1}},
                                                          {9, {8, 2, -1}},
                                                          {9.1, {8, 2, 0}},
                                                          {20, {8, 30, 0}}},
                                                         Interpolation::linear))});
  for (const double time : {-5.0, 0.0, 0.9}) EXPECT_TRUE(is_near(up_of(camera, time), {0, 0, 1})) << time;
  for (const double time : {9.1, 9.5, 12.0, 20.0, 99.0})
    EXPECT_TRUE(is_near(up_of(camera, time), {0, 0, -1})) << time;
}

TEST(Aim, AlongThePathTheHeadingSurvivesRestsAndOvershoots) {
  TrackSpec spec = spec_of({{0, {0, 0, 0}},
                            {1, {0, 0, 0}},
                            {2, {3, 0, 0}},
                            {3, {3, 0, 0}},
                            {3, {9, 0, 0}},
                            {4, {9, 0, 0}},
                            {5, {9, 0, 2}}},
                           Interpolation::ease);
  spec.settings.ease = parse_ease("in-out-back").ease;
  spec.cut.set(4, true);
  const Camera camera({.position = compile_track(spec)});
  for (const double time : {-1.0, 0.5, 1.05, 1.95, 2.5})
    EXPECT_TRUE(is_near(forward_of(camera, time), {1, 0, 0})) << time;
  for (const double time : {3.0, 3.5, 8.0}) EXPECT_TRUE(is_near(forward_of(camera, time), {0, 0, 1})) << time;
}

TEST(Transport, RoundAConeTheTwistIsItsSolidAngle) {
  // The view circles 30 degrees below the horizon, and a level one twists by the sine of that for each
  // radian.
  const double w = std::sqrt(0.5);
  const double h = std::tan(30 * kRadiansPerDegree);
  const Nurbs half_circle{
      2, {{1, h, 0, 1, h, 1, 0, h, 1, -1, h, 1, -1, h, 0}, 3}, {1, w, 1, w, 1}, {0, 0, 0, 1, 1, 2, 2, 2}};
  CameraSpec spec{.position = std::make_shared<Track>(nurbs_curve(half_circle).compile(1, {}),
                                                      Pacing{Pacing::Kind::constant}),
                  .target = constant({0, 0, 0})};
  const Camera level(spec);
  spec.horizon = Horizon::transport;
  const Camera carried(spec);
  for (const double time : {0.0, 0.123, 0.5, 1.0}) {
    EXPECT_NEAR(
        angle_between(level.pose(time, Space::gltf).rotation, carried.pose(time, Space::gltf).rotation),
        std::numbers::pi * time / 2, 1e-8);
  }
}

TEST(Transport, AClosedPathMatchesAtItsSeamAndACutStartsLevel) {
  TrackSpec spec = Random(32).spec(6, 3);
  spec.settings.closed = true;
  const Camera closed({.position = compile_track(spec), .horizon = Horizon::transport});
  EXPECT_TRUE(is_near(up_of(closed, closed.span().end - 1e-9), up_of(closed, closed.span().start), 1e-6));

  spec.settings.closed = false;
  spec.times[3] = spec.times[2];
  spec.cut.set(3, true);
  EXPECT_TRUE(
      is_near(up_of(Camera({.position = compile_track(spec), .horizon = Horizon::transport}), spec.times[3]),
              up_of(Camera({.position = compile_track(spec)}), spec.times[3])));
}

TEST(Retime, OtherChannelsKeepStepUnlessTold) {
  CameraSpec spec{.position = compile_track(
                      spec_of({{0, {0, 0, 0}}, {1, {9, 0, 0}}, {10, {10, 0, 0}}}, Interpolation::linear),
                      {Pacing::Kind::constant}),
                  .fov = compile_track(spec_of({{0, {20}}, {1, {40}}, {10, {60}}}, Interpolation::linear))};
  EXPECT_NEAR(Camera(spec).fov(9), 40, 1e-9);
  spec.retime = false;
  EXPECT_EQ(Camera(spec).fov(1), 40);
}

}  // namespace
}  // namespace keyrail::test
