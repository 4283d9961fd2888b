#include <gmock/gmock.h>

#include <stdexcept>

#include "camera/shot/shot.hpp"
#include "camera/shot/shot_reduce.hpp"

namespace keyrail::test {
namespace {

TrackPtr through(std::initializer_list<Vector> values, Interpolation scheme = Interpolation::catmull_rom) {
  TrackSpec spec;
  spec.settings.interpolation = scheme;
  for (const Vector& value : values) spec.add_key(static_cast<double>(spec.keys()), value);
  return compile_track(spec);
}

/// Where a point in eye space lands, from -1 to 1.
Vec3 projected(const Frustum& frustum, const Vec3& point) {
  const Matrix m = frustum.projection();
  const auto row = [&](int r) {
    return m[r] * point.x + m[4 + r] * point.y + m[8 + r] * point.z + m[12 + r];
  };
  return Vec3(row(0), row(1), row(2)) / row(3);
}

TEST(Lens, TheSensorsFittedSideFillsThePicture) {
  for (const auto& [fit, aspect, edge] : {std::tuple{SensorFit::vertical, 2.0, Vec3(24, 12, -50)},
                                          {SensorFit::horizontal, 2.0, Vec3(18, 9, -50)},
                                          {SensorFit::horizontal, 0.5, Vec3(18, 36, -50)},
                                          {SensorFit::automatic, 2.0, Vec3(18, 9, -50)},
                                          {SensorFit::automatic, 0.5, Vec3(9, 18, -50)}}) {
    const Camera camera({.position = through({{0, 0, 0}}),
                         .focal_length = through({{50}}),
                         .aspect = aspect,
                         .sensor_fit = fit});
    const Vec3 corner = projected(camera.frustum(0, Space::gltf), edge);
    EXPECT_NEAR(corner.x, 1, 1e-12);
    EXPECT_NEAR(corner.y, 1, 1e-12);
    EXPECT_NEAR(camera.focal_length(0, {.height = 2 * edge.y}), 50, 1e-12);
  }
}

TEST(Lens, ShiftSlidesTheFrameAndAnOrthographicHeightIsALength) {
  const Camera camera({.position = through({{0, 0, 0}}),
                       .aspect = 2,
                       .near = 0,
                       .ortho_height = through({{4}}),
                       .shift = through({{0.25, -0.5}})});
  const Vec3 centre = projected(camera.frustum(0, Space::gltf), {2, -2, -7});
  EXPECT_NEAR(centre.x, 0, 1e-12);
  EXPECT_NEAR(centre.y, 0, 1e-12);
  EXPECT_EQ(camera.frustum(0, Space::unreal).ortho_height, 400);
}

TEST(Lens, EveryLensChannelGoesThroughSegmentsAndReduction) {
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.role != CameraChannel::Role::lens) continue;
    CameraSpec spec{.position = through({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}})};
    // Between the two low keys the spline dips below zero.
    spec.*channel.track =
        channel.dimension == 1 ? through({{9}, {0.1}, {0.1}, {9}}) : through({{0, 1}, {1, 0}});
    const Camera camera(spec);
    const BezierPath path = lens_beziers(camera, channel, Space::unreal, {1e-4});
    const ShotOptions options{{{1e-3}}};
    const ReducedShot shot = reduce(motion_of(camera, options), options);
    ASSERT_EQ(shot.channels().back().first, &channel);
    const TrackPtr reduced = compile_track(shot.channels().back().second->spec);
    for (int i = 0; i <= 300; ++i) {
      const double time = i / 100.0;
      ASSERT_LE(norm(path.at(time) - camera.lens_value(channel, time, Space::unreal)), 1e-4) << channel.name;
      ASSERT_LE(norm(reduced->at(time) - camera.lens_value(channel, time, Space::gltf)), 1e-3)
          << channel.name;
    }
  }
}

TEST(Globe, UpIsAwayFromTheCentreAndAngularVelocityAgrees) {
  const Camera camera({.position = through({{10, 0, 0}, {7, 7, 1}, {0, 10, 3}}),
                       .target = through({{9, 1, 30}, {-5, 2, 9}}),
                       .up_from = Vec3(0)});
  for (const double time : {0.3, 0.8, 1.6}) {
    const Pose pose = camera.pose(time, Space::gltf);
    EXPECT_NEAR(glm::dot(glm::cross(pose.forward(), pose.up()), pose.position), 0, 1e-12);
    EXPECT_GT(glm::dot(pose.up(), pose.position), 0);
    constexpr double kStep = 1e-6;
    const Quat turn = camera.pose(time + kStep, Space::gltf).rotation *
                      conjugated(camera.pose(time - kStep, Space::gltf).rotation);
    EXPECT_LT(glm::distance(rotation_vector(turn) / (2 * kStep), camera.angular_velocity(time, Space::gltf)),
              1e-6);
    Vector many(4);
    camera.sample_rotations({&time, 1}, Space::gltf, many);
    EXPECT_EQ(many, to_vector(pose.rotation));
  }
}

TEST(Camera, RefusesAShortOutput) {
  const Camera camera({.position = through({{0, 0, 0}})});
  const std::array times{0.0, 1.0};
  std::array<double, 7> out{};
  EXPECT_THROW(camera.sample_rotations(times, Space::gltf, out), std::invalid_argument);
  EXPECT_THROW(camera.sample_fov(times, std::span(out).first(1)), std::invalid_argument);
}

}  // namespace
}  // namespace keyrail::test
