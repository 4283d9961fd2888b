#include "curve/analysis/report.hpp"
#include "curve/base/error.hpp"
#include "curve/fit/bezier_path.hpp"
#include "curve/fit/polyline.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

void for_each_scheme(std::size_t dimension, const std::function<void(TrackSpec)>& check) {
  Random random(17);
  for (const auto& [name, scheme] : kInterpolations.entries) {
    SCOPED_TRACE(name);
    TrackSpec spec = random.spec(6, dimension, scheme);
    for (double& x : spec.values) x *= dimension == 3 ? 20 : 1;
    check(spec);
  }
}

TEST(Rotation, RefusesAZeroQuaternion) {
  EXPECT_THROW(compile_rotation(spec_of({{0, {0, 0, 0, 0}}})), SpecError);
}

TEST(Rotation, MeetsItsKeysAndStaysUnit) {
  for_each_scheme(4, [](const TrackSpec& spec) {
    const RotationTrackPtr track = compile_rotation(spec);
    for (std::size_t key = 0; key < spec.keys(); ++key) {
      EXPECT_TRUE(
          is_near(to_vector(track->at(spec.times[key])), to_vector(normalised(to_quat(spec.value(key)))), 0));
      if (key == 0 || spec.settings.interpolation == Interpolation::step) continue;
      EXPECT_LT(angle_between(track->at(spec.times[key], Side::arriving), track->at(spec.times[key])), 1e-13);
    }
    const std::vector<double> times = even_times({track->span().start - 1, track->span().end + 1}, 90);
    std::vector<double> out(4 * times.size());
    track->sample(times, out);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const auto row = Vector(std::span(out).subspan(4 * i, 4));
      EXPECT_NEAR(norm(row), 1, 2e-15);
      EXPECT_TRUE(is_near(row, to_vector(track->at(times[i])), 0));
    }
  });
}

TEST(Rotation, AngularVelocityMatchesFiniteDifferences) {
  for (const std::size_t dimension : {3, 4}) {
    for_each_scheme(dimension, [](TrackSpec spec) {
      spec.settings.before = Extrapolation::linear;
      spec.settings.after = Extrapolation::loop_offset;
      for (const Pacing& pacing : {Pacing{}, Pacing{Pacing::Kind::constant}, eased("in-out-sine")}) {
        const RotationTrackPtr track = compile_rotation(spec, {EulerOrder::zxy, {-1, 1, 1}}, pacing);
        Random random(18);
        for (int i = 0; i < 12; ++i) {
          const double time = random.between(track->span().start - 3, track->span().end + 9);
          const Vec3 difference =
              rotation_vector(track->at(time + 1e-5) * conjugated(track->at(time - 1e-5))) / 2e-5;
          ASSERT_TRUE(is_near(to_vector(track->angular_velocity(time)), to_vector(difference),
                              1e-4 * (1 + glm::length(difference))))
              << time;
        }
      }
    });
  }
}

TEST(Rotation, OnTheSphereAKeysSignDoesNotMatter) {
  for_each_scheme(4, [](TrackSpec spec) {
    if (has_handles(spec.settings.interpolation)) return;
    const RotationTrackPtr track = compile_rotation(spec);
    for (std::size_t c = 8; c < 12; ++c) spec.values[c] *= -3;
    const RotationTrackPtr flipped = compile_rotation(spec);
    for (const double time : even_times(track->span(), 30))
      EXPECT_LT(angle_between(track->at(time), flipped->at(time)), 1e-13);
  });
}

TEST(Rotation, AboutOneAxisEverySchemeIsThatOfTheAngle) {
  for (const auto& [name, scheme] : kInterpolations.entries) {
    if (has_handles(scheme)) continue;
    const TrackSpec angles = spec_of({{0, {0}}, {0.1, {2.5}}, {3, {3}}, {4, {1}}}, scheme);
    TrackSpec spec;
    spec.settings = angles.settings;
    const Vec3 axis(0.6, 0, 0.8);
    for (std::size_t key = 0; key < angles.keys(); ++key)
      spec.add_key(angles.times[key], to_vector(from_rotation_vector(axis * angles.values[key])));
    for (const double time : even_times({0, 4}, 23)) {
      EXPECT_LT(angle_between(compile_rotation(spec)->at(time),
                              from_rotation_vector(axis * compile_curve(angles).at(time)[0])),
                1e-12)
          << name;
    }
  }
}

TEST(Rotation, HermiteThroughZeroStaysFinite) {
  const RotationTrackPtr track =
      compile_rotation(spec_of({{0, {0, 0, 0, 1}}, {1, {0, 0, 0, -1}}}, Interpolation::hermite));
  EXPECT_EQ(glm::length(track->at(0.5)), 1);
  EXPECT_EQ(glm::length(track->angular_velocity(0.5)), 0);
}

TEST(Rotation, EulerKeysCountWholeTurnsAndCloseOnThem) {
  TrackSpec spec = spec_of({{0, {0, 0, 0}}, {1, {0, 200, 0}}, {4, {0, 720, 0}}}, Interpolation::linear);
  spec.settings.closed = true;
  const RotationTrackPtr track = compile_rotation(spec, {}, {Pacing::Kind::constant});
  EXPECT_EQ(track->span().end, 4);
  EXPECT_NEAR(track->journey().length(), 720, 1e-10);
  EXPECT_NEAR(track->euler(3).y, 540, 1e-8);
}

TEST(Rotation, ReportsItsContinuity) {
  Random random(19);
  const auto order = [&](Interpolation scheme) {
    return report_on(*compile_rotation(random.spec(5, 4, scheme))).joints.at(1).parametric;
  };
  EXPECT_EQ(order(Interpolation::step), -1);
  EXPECT_EQ(order(Interpolation::linear), 0);
  EXPECT_EQ(order(Interpolation::catmull_rom), 1);
  EXPECT_EQ(report_on(*compile_rotation(random.spec(5, 3, Interpolation::natural))).joints.at(1).parametric,
            2);
}

TEST(Rotation, SegmentsAndPolylinesStayWithinTheirDegrees) {
  for_each_scheme(4, [](const TrackSpec& spec) {
    const RotationTrackPtr track = compile_rotation(spec);
    const BezierPath path = bezier_path(*track, {0.01});
    EXPECT_LE(path.max_error, 0.01);
    for (const double time : even_times(track->span(), 300)) {
      ASSERT_LE(angle_between(to_quat(path.at(time)), track->at(time)) / kRadiansPerDegree,
                path.max_error + 1e-10)
          << time;
    }
    const std::vector<double> times =
        polyline_times(signal_of(*track, track->span().start, track->span().end), {0.5});
    for (std::size_t i = 1; i < times.size(); ++i) {
      const Quat a = track->at(times[i - 1]);
      const Quat middle = aligned(track->at((times[i - 1] + times[i]) / 2), a);
      const double gap =
          distance_to_chord(to_vector(middle), to_vector(a), to_vector(aligned(track->at(times[i]), a)));
      ASSERT_LE(2 * gap / kRadiansPerDegree, 0.5);
    }
  });
}

TEST(Rotation, TheSeriesForSmallTurnsIsGoodToRounding) {
  for (const double angle : even_times({0, 3.3}, 200)) {
    EXPECT_TRUE(is_near(to_vector(from_rotation_vector({0, angle, 0})),
                        {0, std::sin(angle / 2), 0, std::cos(angle / 2)}, 4e-16))
        << angle;
  }
}

TEST(Euler, RoundTripsInEveryOrderEvenInGimbalLock) {
  Random random(20);
  for (const auto& [name, order] : kEulerOrders.entries) {
    const EulerAxes axes{order};
    const int middle = name[name.size() - 2] - 'x';
    for (const double tilt : {0.0, 37.0, -89.9999, 90.0, -90.0}) {
      Vec3 angles = to_vec3(random.row(3, 179));
      angles[middle] = tilt;
      const Quat rotation = axes.rotation(angles);
      EXPECT_LT(angle_between(axes.rotation(axes.angles(rotation)), rotation), 1e-12) << name << tilt;
      const Vec3 wound = angles + Vec3(360, -720, 0);
      EXPECT_TRUE(is_near(to_vector(axes.angles_near(rotation, wound)), to_vector(wound), 1e-6))
          << name << tilt;
    }
  }
}

}  // namespace
}  // namespace keyrail::test
