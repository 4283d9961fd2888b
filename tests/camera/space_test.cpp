#include "camera/rigs.hpp"

namespace keyrail::test {
namespace {

Vector times(const Matrix& m, const Vector& v) {
  Vector product(4);
  for (std::size_t i = 0; i < m.size(); ++i) product[i % 4] += m[i] * v[i / 4];
  return product;
}

TEST(Space, PointsAndLocalAxesAreThoseOfEachEngine) {
  const auto expect = [](Space space, const Vector& point, const Vector& forward, const Vector& up) {
    EXPECT_TRUE(is_near(to_vector(convert_point({1, 2, 3}, Space::gltf, space)), point, 0));
    EXPECT_TRUE(is_near(to_vector(Pose{space}.forward()), forward));
    EXPECT_TRUE(is_near(to_vector(Pose{space}.up()), up));
  };
  expect(Space::gltf, {1, 2, 3}, {0, 0, -1}, {0, 1, 0});
  expect(Space::blender, {1, -3, 2}, {0, 0, -1}, {0, 1, 0});
  expect(Space::unity, {1, 2, -3}, {0, 0, 1}, {0, 1, 0});
  expect(Space::unreal, {-300, 100, 200}, {1, 0, 0}, {0, 0, 1});
  expect(Space::opencv, {1, 2, 3}, {0, 0, 1}, {0, -1, 0});
}

TEST(Space, ConversionsRoundTrip) {
  Random random(33);
  for (const auto& [from_name, from] : kSpaces.entries) {
    for (const auto& [to_name, to] : kSpaces.entries) {
      const Vec3 point = to_vec3(random.row(3));
      const Quat rotation = normalised(to_quat(random.row(4)));
      EXPECT_TRUE(is_near(to_vector(convert_point(convert_point(point, from, to), to, from)),
                          to_vector(point), 1e-14));
      EXPECT_LT(
          angle_between(convert_orientation(convert_orientation(rotation, from, to), to, from), rotation),
          1e-14);
    }
  }
}

TEST(Space, EnginesReadEulerAnglesTheirOwnWay) {
  const auto forward = [](Space space, const Vec3& angles) {
    return to_vector(Pose{space, {}, euler_axes(space, EulerOrder::xyz).rotation(angles)}.forward());
  };
  // In Unity a positive X looks down; in Unreal a positive pitch looks up. Both then turn right.
  EXPECT_TRUE(is_near(forward(Space::unity, {30, 90, 17}), {std::sqrt(0.75), -0.5, 0}));
  EXPECT_TRUE(is_near(forward(Space::unreal, {17, 30, 90}), {0, std::sqrt(0.75), 0.5}));
}

TEST(Space, APointLandsOnTheSamePixelInEverySpace) {
  for_each_rig([](const Camera& camera) {
    const double time = camera.span().start + 1;
    const auto projected = [&](Space space) {
      const Vec3 point = convert_point({3, -2, 7}, Space::gltf, space);
      const Vector clip = times(camera.frustum(time, space).projection(),
                                times(camera.pose(time, space).view(), {point.x, point.y, point.z, 1}));
      return clip / clip[3];
    };
    for (const auto& [name, space] : kSpaces.entries)
      EXPECT_TRUE(is_near(projected(space), projected(Space::gltf), 1e-9)) << name;
  });
}

TEST(Lens, FocalLengthAndFovAgree) {
  EXPECT_NEAR(fov_from_focal_length(12, 24), 90, 1e-13);
  EXPECT_NEAR(Camera({.position = constant({0, 0, 0}), .fov = constant({90})}).focal_length(0), 12, 1e-13);
}

}  // namespace
}  // namespace keyrail::test
