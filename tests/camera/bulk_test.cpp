// Every kind of camera gives the same bits in bulk as for a single time, on every instruction set.

#include "curve/bulk.hpp"

#include "camera/rigs.hpp"

namespace keyrail::test {
namespace {

void expect_same_in_bulk(const Camera& camera, std::span<const double> times) {
  expect_same_rows(
      times, 3, [&](auto at, auto out) { camera.sample_positions(at, 0, out); },
      [&](double t) { return to_vector(camera.position_at(t)[0]); });
  expect_same_rows(
      times, 1, [&](auto at, auto out) { camera.sample_fov(at, out); },
      [&](double t) { return Vector{camera.fov(t)}; });
  for (const Space space : {camera.space(), camera.space() == Space::gltf ? Space::unreal : Space::gltf}) {
    expect_same_rows(
        times, 4, [&](auto at, auto out) { camera.sample_rotations(at, space, out); },
        [&](double t) { return to_vector(camera.orientation(t, space)); });
  }
}

void expect_same_in_bulk(const Camera& camera) {
  expect_same_in_bulk(camera, awkward_times(camera.span(), camera.knots()));
}

/// Checks the camera as it looks along its path and at a target, with each horizon.
void expect_same_for_each_aim(CameraSpec spec, const TrackPtr& target) {
  for (const TrackPtr& aim : {TrackPtr(), target}) {
    for (const auto& [name, horizon] : kHorizons.entries) {
      SCOPED_TRACE(std::string(name) + (aim ? ", at a target" : ", along the path"));
      spec.target = aim;
      spec.horizon = horizon;
      expect_same_in_bulk(Camera(spec));
    }
  }
}

ShakeSpec handheld() {
  return {.rotation = {2, 3, 1}, .position = {0.1, 0.2, 0.3}, .frequency = 0.6, .seed = 7};
}

TEST(CameraBulk, EveryAimHorizonAndPacing) {
  for_each_rig([](const Camera& camera) { expect_same_in_bulk(camera); });
}

TEST(CameraBulk, EasesWeightedHandlesAndCentripetalPaths) {
  Random random(50);
  TrackSpec eased = random.spec(4, 3, Interpolation::ease);
  eased.settings.ease = parse_ease("ease-in-out").ease;
  for (const TrackPtr& path :
       {compile_track(eased), compile_track(with_weights(random.spec(4, 3), random)),
        compile_track(random.spec(4, 3, Interpolation::centripetal), {Pacing::Kind::smooth})}) {
    expect_same_for_each_aim({.position = path, .focal_length = compile_track(random.spec(4, 1))},
                             compile_track(with_weights(random.spec(4, 3), random)));
  }
}

TEST(CameraBulk, RotationKeysAndEulerKeysInEverySpace) {
  Random random(51);
  for (const auto& [name, space] : std::span(kSpaces.entries).first(7)) {
    SCOPED_TRACE(name);
    TrackSpec angles = random.spec(4, 3);
    for (double& x : angles.values) x *= 30;
    for (const RotationTrackPtr& rotation :
         {compile_rotation(random.spec(4, 4)), compile_rotation(angles, {})})
      expect_same_in_bulk(Camera({.space = space, .position = constant({1, 2, 3}), .rotation = rotation}));
  }
}

TEST(CameraBulk, PolesRestsGlobesAndLargeRolls) {
  // It rests, climbs straight up through its target, and then turns back.
  const TrackPtr path = compile_track(spec_of(
      {{0, {0, 0, 0}}, {1, {0, 0, 0}}, {2, {0, 2, 0}}, {3, {0, 4, 0}}, {4, {0, 6, 0}}, {5, {3, 1, 1}}}));
  const TrackPtr target = constant({0, 2, 0});
  expect_same_for_each_aim({.position = path, .roll = compile_track(spec_of({{0, {-3000}}, {5, {3000}}}))},
                           target);
  expect_same_for_each_aim({.space = Space::unreal, .position = path, .up_from = Vec3(5, -20, 0)}, target);
}

TEST(CameraBulk, FollowingWithDampingAndShake) {
  Random random(52);
  const TrackPtr hero = compile_track(random.spec(4, 3));
  CameraSpec spec{.position_follows = Follow{.subject = hero, .offset = {0, 2, 6}, .damping = 1.5},
                  .target_follows = Follow{.subject = hero, .ahead = 0.3},
                  .shake = handheld()};
  expect_same_in_bulk(Camera(spec));
  spec.space = Space::blender;
  spec.shake->amount = compile_track(random.spec(3, 1));
  spec.screen = compile_track(spec_of({{0, {-0.33, 0}}, {4, {0.5, -0.2}}}));
  expect_same_in_bulk(Camera(spec));
}

TEST(CameraBulk, ATargetInItsPlaceOnTheScreen) {
  Random random(55);
  CameraSpec spec{.position = compile_track(random.spec(4, 3), {Pacing::Kind::constant}),
                  .target = compile_track(random.spec(4, 3)),
                  .roll = compile_track(random.spec(4, 1)),
                  .shift = compile_track(spec_of({{0, {0.1, 0}}, {4, {-0.2, 0.1}}})),
                  .screen = compile_track(spec_of({{0, {-0.33, 0}}, {4, {0.5, -0.2}}}))};
  expect_same_in_bulk(Camera(spec));
  spec.roll = nullptr;
  spec.fov = compile_track(spec_of({{0, {20}}, {4, {70}}}));
  expect_same_in_bulk(Camera(spec));
  spec.horizon = Horizon::transport;
  expect_same_in_bulk(Camera(spec));
  spec.fov = nullptr;
  spec.ortho_height = constant({3});
  expect_same_in_bulk(Camera(spec));
}

TEST(CameraBulk, ShakeAtAnyTimeAndRoundALap) {
  Random random(53);
  TrackSpec lap = random.spec(4, 3);
  lap.settings.closed = true;
  for (const TrackPtr& path : {constant({1, 2, 3}), compile_track(lap)}) {
    const Camera camera({.position = path, .target = constant({30, 0, 0}), .shake = handheld()});
    std::vector<double> times = even_times({-20, 20}, 700);
    times.insert(times.end(), {-5e-324, -0.0, 0.0, 1e15, 1e17, 1e17, -1e300, 1e308, 1e308, -1e308, 1});
    expect_same_in_bulk(camera, times);
  }
}

TEST(CameraBulk, ShotsInSeveralSpaces) {
  Random random(54);
  SequenceSpec edit{.after = Extrapolation::ping_pong};
  for (const Space space : {Space::unreal, Space::blender, Space::gltf}) {
    const auto camera =
        std::make_shared<const Camera>(CameraSpec{.space = space,
                                                  .position = compile_track(random.spec(3, 3)),
                                                  .target = constant({30, 30, 0}),
                                                  .shake = handheld()});
    edit.shots.push_back({.camera = camera, .blend = space == Space::gltf ? 0.3 : 0});
  }
  expect_same_in_bulk(Camera({.space = Space::unity, .shake = handheld(), .sequence = edit}));
}

}  // namespace
}  // namespace keyrail::test
