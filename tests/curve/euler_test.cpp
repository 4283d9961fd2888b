// Intrinsic Euler orders, and closed tracks of angles.

#include "curve/gallery.hpp"
#include "curve/track/rotation_track.hpp"

namespace keyrail::test {
namespace {

TEST(Euler, AnIntrinsicOrderTurnsAboutTheMovingAxesAsItIsSpelled) {
  Random random(5);
  for (const auto& [name, order] : kEulerOrders.entries) {
    EXPECT_EQ(is_intrinsic(order), name.starts_with("intrinsic-"));
    if (!is_intrinsic(order)) continue;
    const EulerAxes axes{order};
    const Vec3 degrees = to_vec3(random.row(3, 80));
    Quat wanted = identity_rotation();
    for (const char letter : name.substr(name.size() - 3)) {
      Vec3 turn(0);
      turn[letter - 'x'] = degrees[letter - 'x'] * kRadiansPerDegree;
      wanted = wanted * from_rotation_vector(turn);
    }
    EXPECT_LT(angle_between(axes.rotation(degrees), wanted), 1e-14) << name;
    EXPECT_TRUE(is_near(to_vector(axes.angles(wanted)), to_vector(degrees), 1e-11)) << name;
  }
}

TEST(Euler, InGimbalLockTheLastAngleOfEveryOrderIsTheFreeOne) {
  for (const auto& [name, order] : kEulerOrders.entries) {
    for (const double middle : {90.0, -90.0}) {
      const EulerAxes axes{order};
      Vec3 degrees(20, 35, -50);
      degrees[name[name.size() - 2] - 'x'] = middle;
      const Quat rotation = axes.rotation(degrees);
      const Vec3 angles = axes.angles(rotation);
      EXPECT_NEAR(angles[name.back() - 'x'], 0, 1e-9) << name;
      EXPECT_LT(angle_between(axes.rotation(angles), rotation), 1e-9) << name;
      EXPECT_TRUE(is_near(to_vector(axes.angles_near(rotation, degrees)), to_vector(degrees), 1e-6)) << name;
    }
  }
}

TEST(Euler, AClosedPanGoesOnTurningUnderEverySmoothScheme) {
  for (const SchemeInfo& row : kSchemeTable) {
    TrackSpec spec =
        spec_of({{0, {5, 0, 0}}, {1, {5, 90, 0}}, {2, {5, 180, 0}}, {3, {5, 270, 0}}}, row.scheme);
    spec.settings.closed = true;
    const RotationTrackPtr pan = compile_rotation(spec);
    EXPECT_TRUE(is_near(to_vector(pan->euler(4)), {5, 360, 0})) << row.name;
    if (row.shape != SegmentShape::cubic && row.shape != SegmentShape::line) continue;
    for (const double time : {0.3, 2.5, 3.2, 3.9, 4.5, -0.5}) {
      EXPECT_LT(angle_between(pan->at(time), EulerAxes{}.rotation({5, 90 * time, 0})), 1e-12) << row.name;
    }
  }
}

TEST(Euler, OnlyAnglesCloseOnAWholeTurn) {
  TrackSpec spec = spec_of({{0, {10}}, {1, {-700}}}, Interpolation::linear);
  spec.settings.closed = true;
  EXPECT_EQ(compile_curve(spec).at(1.5)[0], -345);
  spec.settings.values_are_angles = true;
  EXPECT_EQ(compile_curve(spec).at(1.5)[0], -705);
  spec.values.back() = 190;  // Half a turn goes back the way that it came.
  EXPECT_EQ(compile_curve(spec).at(1.5)[0], 100);
  spec.values.back() = 370;  // A whole turn is the seam.
  EXPECT_EQ(compile_curve(spec).span().end, 1);
}

}  // namespace
}  // namespace keyrail::test
