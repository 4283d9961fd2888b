// Cameras that follow, shake and cut. tests/rigs checks their values through the server.

#include "camera/rigs.hpp"
#include "camera/sequence.hpp"
#include "curve/base/error.hpp"

namespace keyrail::test {
namespace {

CameraPtr made(CameraSpec spec) { return std::make_shared<const Camera>(std::move(spec)); }

ShakeSpec random_shake(Random& random) {
  return {.rotation = {1, 2, 0.5},
          .position = {0.1, 0.2, 0.05},
          .frequency = random.between(0.3, 3),
          .seed = 7,
          .amount = compile_track(spec_of({{0, {0.5}}, {4, {2}}, {9, {1}}}))};
}

/// The bits of `variant` turn each feature on.
CameraPtr chaser(Random& random, unsigned variant) {
  const TrackPtr subject =
      compile_track(random.spec(5, 3), (variant & 1U) != 0 ? Pacing{Pacing::Kind::smooth} : Pacing{});
  CameraSpec spec{.space = kSpaces.entries[variant % 5].value,
                  .position_follows = Follow{.subject = subject, .offset = {20, 25, 30}, .damping = 1.5},
                  .target_follows = Follow{.subject = subject, .ahead = 0.3}};
  if ((variant & 2U) != 0) spec.screen = constant({-0.3, 0.2});
  if ((variant & 4U) != 0) spec.shake = random_shake(random);
  if ((variant & 8U) != 0) spec.position_follows->turn_with = compile_rotation(random.spec(4, 4));
  return made(std::move(spec));
}

/// Each kind of chaser, and sequences of them.
void for_each_layered_rig(const std::function<void(const Camera&)>& check) {
  Random random(60);
  std::vector<Shot> shots;
  for (unsigned variant = 0; variant < 16 && !testing::Test::HasFailure(); ++variant) {
    SCOPED_TRACE(variant);
    const CameraPtr camera = chaser(random, variant);
    check(*camera);
    shots.push_back({.camera = camera, .blend = variant % 3 == 0 ? 0 : 0.7});
    if (shots.size() < 4) continue;
    CameraSpec film{.space = kSpaces.entries[variant % 5].value,
                    .sequence = SequenceSpec{std::exchange(shots, {}), Extrapolation::ping_pong}};
    if (variant > 8) film.shake = random_shake(random);
    check(Camera(std::move(film)));
  }
}

TEST(Rig, SamplingInBulkGivesTheBitsOfSingleSamples) {
  for_each_layered_rig([](const Camera& camera) {
    std::vector<double> times = even_times({camera.span().start - 1, camera.span().end + 1}, 301);
    for (const Joint& joint : camera.joints()) times.push_back(joint.time);
    std::vector<double> positions(3 * times.size());
    std::vector<double> rotations(4 * times.size());
    camera.sample_positions(times, 0, positions);
    camera.sample_rotations(times, Space::unreal, rotations);
    for (std::size_t i = 0; i < times.size(); ++i) {
      SCOPED_TRACE(times[i]);
      ASSERT_TRUE(is_near(Vector(std::span(positions).subspan(3 * i, 3)),
                          to_vector(camera.pose(times[i], camera.space()).position), 0));
      ASSERT_TRUE(is_near(Vector(std::span(rotations).subspan(4 * i, 4)),
                          to_vector(camera.pose(times[i], Space::unreal).rotation), 0));
    }
  });
}

TEST(Rig, DerivativesMatchFiniteDifferences) {
  constexpr double kStep = 1e-6;
  Random random(61);
  for_each_layered_rig([&](const Camera& camera) {
    for (int probe = 0; probe < 10; ++probe) {
      const double time = random.within(camera.span());
      const Derivatives before = camera.position_at(time - kStep, 3);
      const Derivatives now = camera.position_at(time, 3);
      const Derivatives after = camera.position_at(time + kStep, 3);
      for (std::size_t order = 1; order <= 3; ++order) {
        ASSERT_TRUE(is_near(to_vector(now[order]),
                            to_vector((after[order - 1] - before[order - 1]) / (2 * kStep)),
                            (order < 3 ? 1e-4 : 1e-2) * (1 + glm::length(now[order]))))
            << "order " << order << " at " << time;
      }
      const Quat turn = camera.orientation(time + kStep, Space::gltf) *
                        conjugated(camera.orientation(time - kStep, Space::gltf));
      ASSERT_TRUE(is_near(to_vector(camera.angular_velocity(time, Space::gltf)),
                          to_vector(rotation_vector(aligned(turn, identity_rotation())) / (2 * kStep)),
                          1e-4));
    }
  });
}

TEST(Rig, TheFittedPathIsWhereTheCameraIs) {
  for_each_layered_rig([](const Camera& camera) {
    std::vector<double> times = even_times(camera.span(), 97);
    for (const Joint& joint : camera.joints()) times.push_back(joint.time);
    for (const double time : times) {
      for (const Side side : {Side::leaving, Side::arriving}) {
        ASSERT_TRUE(is_near(camera.position().at(time, 0, side),
                            to_vector(camera.position_at(time, 0, side)[0]), 1e-6))
            << time;
      }
    }
  });
}

TEST(Rig, DampingStaysWithinTheBoundsOfEveryAwkwardSubject) {
  for_gallery([](const TrackSpec& flat) {
    if (flat.dimension != 2) return;
    TrackSpec solid{.settings = flat.settings, .cut = flat.cut};
    solid.ease = flat.ease;
    for (std::size_t key = 0; key < flat.keys(); ++key)
      solid.add_key(flat.times[key], {flat.value(key)[0], flat.value(key)[1], 1});
    const TrackPtr subject = compile_track(solid);
    for (const double damping : {1e-6, 1.0, 1e6}) {
      const TrackPtr lagging = compile_follow({.subject = subject, .damping = damping}, subject->span());
      for (const double time : even_times({subject->span().start - 1, subject->span().end + 1}, 13)) {
        const Vector point = lagging->at(time);
        ASSERT_LE(norm(point), 2 * subject->curve().magnitude() + norm(subject->curve().last_value()))
            << damping << " at " << time;
        ASSERT_NEAR(point[2], 1, 1e-6) << damping << " at " << time;
      }
    }
  });
}

TEST(Rig, RefusesWhatCannotBe) {
  const TrackPtr point = constant({0, 0, 0});
  EXPECT_THROW(Camera({.position_follows = Follow{constant({0})}}), SpecError);
  EXPECT_THROW(Camera({.position_follows = Follow{}}), SpecError);
  EXPECT_THROW(Camera({.position = point, .shake = ShakeSpec{.frequency = 0}}), SpecError);
  EXPECT_THROW(Camera({.sequence = SequenceSpec{}}), SpecError);
  EXPECT_THROW(Camera({.sequence = SequenceSpec{{Shot{}}}}), SpecError);
  EXPECT_THROW(Camera({.position = point, .sequence = SequenceSpec{{Shot{made({.position = point})}}}}),
               SpecError);
}

}  // namespace
}  // namespace keyrail::test
