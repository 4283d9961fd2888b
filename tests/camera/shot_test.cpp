#include "camera/shot/shot.hpp"

#include "camera/rigs.hpp"

namespace keyrail::test {
namespace {

std::vector<Flaw> flaws_of(const CameraSpec& spec) {
  return report_on(Camera(spec), spec.space).report.flaws;
}

TrackPtr line(const std::vector<double>& from, const std::vector<double>& to) {
  return compile_track(spec_of({{0, from}, {4, to}}));
}

TEST(Shot, SegmentsStayWithinTheirTolerance) {
  Random random(34);
  for_each_rig([&](const Camera& camera) {
    const BezierShot shot = bezier_shot(camera, Space::blender, {1e-2});
    for (int i = 0; i < 200; ++i) {
      const double time = random.within(camera.span());
      const Pose pose = camera.pose(time, Space::blender);
      ASSERT_TRUE(is_near(shot.position.at(time), to_vector(pose.position), shot.position.max_error + 1e-10))
          << time;
      ASSERT_LE(angle_between(to_quat(shot.rotation.at(time)), pose.rotation) / kRadiansPerDegree,
                shot.rotation.max_error + 1e-9)
          << time;
      ASSERT_NEAR(shot.fov.at(time)[0], camera.fov(time), shot.fov.max_error + 1e-10) << time;
    }
    EXPECT_LE(std::max({shot.position.max_error, shot.rotation.max_error, shot.fov.max_error}), 1e-2);
  });
}

TEST(Shot, JumpsThatNoKnotMarksTakeFewSegments) {
  TrackSpec roll = spec_of({{100, {0}}, {101.5, {40}}, {103, {-20}}});
  roll.ease.set(0, parse_ease("steps(3, start)").ease);
  const TrackSpec path = spec_of({{100, {0, 0, 0}}, {101, {2, 0, 1}}, {103, {1, 3, 0}}});
  for (const Pacing& pacing : {Pacing{}, eased("in-out-circ"), eased("steps(3, start)"), eased("out-back")}) {
    const Camera camera({.position = compile_track(path, pacing), .roll = compile_track(roll)});
    EXPECT_LT(bezier_shot(camera, Space::gltf, {0.01, 2000}).rotation.segments(), 400U);
  }
}

TEST(Shot, ADiveOntoAMovingTargetTakesFewSegments) {
  const auto track = [](double first, double second, const Pacing& pacing) {
    return compile_track(spec_of({{0, {3.3, first, 2.1}}, {1, {4.7, second, 0.1}}, {2, {1.7, 0, 0.3}}},
                                 Interpolation::centripetal),
                         pacing);
  };
  for (const Pacing& pacing : {Pacing{}, Pacing{Pacing::Kind::constant}}) {
    const Camera camera({.position = track(5, 2, pacing), .target = track(0, 0, {})});
    EXPECT_LT(bezier_shot(camera, Space::gltf, {0.1}).rotation.segments(), 100U);
  }
}

TEST(Shot, FindsThePeakOfAWhipPan) {
  const Camera camera({.position = line({-3, 0, 0.2}, {7, 0, 0.2}), .target = constant({0, 0, 0})});
  const ShotReport shot = report_on(camera, Space::unreal);
  EXPECT_NEAR(shot.report.length, 1000, 1e-9);
  EXPECT_EQ(shot.report.peaks.back().name, "angular_speed");
  EXPECT_NEAR(shot.report.peaks.back().peak.value, 2.5 / 0.2, 1e-9);
  EXPECT_NEAR(shot.report.peaks.back().peak.time, 1.2, 1e-6);
  EXPECT_TRUE(shot.report.flaws.empty());
}

TEST(Shot, WarnsOfThePoleUnlessTheHorizonIsTransported) {
  CameraSpec spec{.position = line({-3, 5, 0.01}, {7, 5, 0.01}), .target = constant({0, 0, 0})};
  const std::vector<Flaw> flaws = flaws_of(spec);
  ASSERT_EQ(flaws.size(), 1U);
  EXPECT_EQ(flaws[0].code, "pole");
  EXPECT_NEAR(flaws[0].time, 1.2, 1e-6);
  spec.horizon = Horizon::transport;
  EXPECT_TRUE(flaws_of(spec).empty());
}

TEST(Shot, WarnsOfPassingThroughTheTarget) {
  const std::vector<Flaw> flaws =
      flaws_of({.position = line({-3, 0, 0}, {7, 0, 0}), .target = constant({0, 0, 0})});
  ASSERT_EQ(flaws.size(), 1U);
  EXPECT_EQ(flaws[0].code, "through_target");
  EXPECT_NEAR(flaws[0].time, 1.2, 1e-6);
}

TEST(Shot, SaysThatAZoomOnTheSpotTakesNoTimeAndNamesRetime) {
  const TrackSpec path =
      spec_of({{0, {0, 0, 0}}, {1, {2, 0, 0}}, {3, {2, 0, 0}}, {4, {4, 0, 0}}}, Interpolation::centripetal);
  CameraSpec spec{.position = compile_track(path, {Pacing::Kind::constant}),
                  .fov = compile_track(spec_of({{1, {60}}, {3, {20}}}))};
  const std::vector<Flaw> flaws = flaws_of(spec);
  ASSERT_EQ(flaws.size(), 1U);
  EXPECT_EQ(flaws[0].code, "instant_move");
  EXPECT_NEAR(flaws[0].time, 2, 1e-12);
  EXPECT_NE(flaws[0].detail.find("no time"), std::string::npos);
  EXPECT_NE(flaws[0].cure.find("retime"), std::string::npos);
  spec.retime = false;
  EXPECT_TRUE(flaws_of(spec).empty());
}

}  // namespace
}  // namespace keyrail::test
