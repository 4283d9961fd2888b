#include "curve/analysis/closest.hpp"
#include "curve/base/error.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

/// By chords alone, with the error of their square taken out (Richardson). For smooth stretches.
double chord_length(const Track& track, double from, double to) {
  const auto sum = [&](std::size_t chords) {
    const std::vector<double> times = even_times({from, to}, chords + 1);
    double length = 0;
    for (std::size_t i = 1; i < times.size(); ++i)
      length += norm(track.at(times[i], 0, Side::arriving) - track.at(times[i - 1]));
    return length;
  };
  return (4 * sum(4000) - sum(2000)) / 3;
}

TEST(ArcLength, MatchesClosedForms) {
  TrackSpec parabola = spec_of({{0, {0, 0}}, {1, {1, 1}}}, Interpolation::hermite);
  parabola.out.set(0, std::vector<double>{1, 0});
  parabola.in.set(1, std::vector<double>{1, 2});
  EXPECT_NEAR(compile_track(parabola)->journey().length(), std::sqrt(5) / 2 + std::asinh(2) / 4, 1e-14);

  // (t^2, t^3) from -1 to 2, through its cusp.
  TrackSpec cusp = spec_of({{-1, {1, -1}}, {2, {4, 8}}}, Interpolation::hermite);
  cusp.out.set(0, std::vector<double>{-2, 3});
  cusp.in.set(1, std::vector<double>{4, 12});
  const auto from_cusp = [](double t) { return (std::pow(4 + 9 * t * t, 1.5) - 8) / 27; };
  const TrackPtr track = compile_track(cusp);
  for (const double time : {1e-4, 0.3, 2.0}) {
    EXPECT_NEAR(track->journey().distance_at(time), from_cusp(-1) + from_cusp(time), 1e-12);
    EXPECT_NEAR(track->journey().time_at(from_cusp(-1) + from_cusp(time)), time, 1e-8);
  }
}

TEST(ArcLength, AnEaseThatTurnsBackCountsEveryWay) {
  TrackSpec spec = spec_of({{0, {0, 0}}, {1, {3, 4}}});
  spec.ease.set(0, parse_ease("out-bounce").ease);
  EXPECT_NEAR(compile_track(spec)->journey().length(), 5 * (1 + 2 * (0.25 + 0.0625 + 0.015625)), 1e-12);
  spec.ease.set(0, parse_ease("steps(5)").ease);
  EXPECT_EQ(compile_track(spec)->journey().length(), 0);
}

TEST(ArcLength, PartsMeasuredByChordsSumToTheWhole) {
  for_gallery([](const TrackSpec& spec) {
    const TrackPtr track = compile_track(spec);
    const std::vector<double> knots = track->journey().knots();
    const double length = track->journey().length();
    double sum = 0;
    for (std::size_t i = 1; i < knots.size(); ++i) sum += chord_length(*track, knots[i - 1], knots[i]);
    // Chords converge slowly where time stands still, so the reference is poorer there.
    EXPECT_NEAR(sum, length, (spec.out_weight.empty() ? 1e-9 : 1e-4) * length);
  });
}

TEST(ArcLength, EqualStepsInDistanceAreEqual) {
  Random random(7);
  for (const Interpolation scheme :
       {Interpolation::catmull_rom, Interpolation::monotone, Interpolation::natural}) {
    const TrackPtr track = compile_track(random.spec(6, 3, scheme));
    const Journey& journey = track->journey();
    const std::vector<double> knots = journey.knots();
    for (int step = 0; step < 12; ++step) {
      const double from = journey.time_at(journey.length() * step / 12);
      const double to = journey.time_at(journey.length() * (step + 1) / 12);
      const std::vector<double> parts = unroll_knots(track->span(), knots, from, to, 100);
      double length = 0;
      for (std::size_t i = 1; i < parts.size(); ++i) length += chord_length(*track, parts[i - 1], parts[i]);
      EXPECT_NEAR(length, journey.length() / 12, 1e-10 * journey.length());
    }
  }
}

TEST(ArcLength, DistanceAndTimeAreInverses) {
  Random random(8);
  for_paced_gallery([&](const Track& track) {
    const Journey& journey = track.journey();
    for (int i = 0; i < 10; ++i) {
      const double distance = random.between(0, journey.length());
      ASSERT_NEAR(journey.distance_at(journey.time_at(distance)), distance, 1e-8 * journey.length());
    }
  });
}

TEST(ArcLength, AScaleAtWhichItCannotBeInvertedIsRefused) {
  for (const double scale : {1e308, 1e-310}) {
    const TrackPtr track = compile_track(spec_of({{0, {0, 0}}, {1, {0, scale}}}, Interpolation::linear));
    EXPECT_THROW((void)track->journey().time_at(scale / 3), TooMuch) << scale;
  }
}

TEST(ArcLength, GoesOnOutsideTheKeys) {
  TrackSpec spec = spec_of({{0, {0, 0}}, {1, {3, 4}}}, Interpolation::linear);
  for (const Extrapolation mode : {Extrapolation::linear, Extrapolation::loop, Extrapolation::ping_pong}) {
    spec.settings.before = spec.settings.after = mode;
    const TrackPtr track = compile_track(spec);
    for (const double time : {-1.25, 1.5, 2.25}) {
      EXPECT_NEAR(track->journey().distance_at(time), 5 * time, 1e-12);
      EXPECT_NEAR(track->journey().time_at(5 * time), time, 1e-12);
    }
  }
}

TEST(Pacing, ConstantKeepsOneSpeedAndTheEnds) {
  for_gallery([](const TrackSpec& spec) {
    const TrackPtr keyed = compile_track(spec);
    const TrackPtr paced = compile_track(spec, {Pacing::Kind::constant});
    const Span& span = paced->span();
    for (const double time : {span.start, span.end})
      EXPECT_TRUE(is_near(paced->at(time), keyed->at(time), 0));
    if (paced->journey().length() == 0) return;
    const double speed = paced->journey().length() / span.duration();
    for (const double time : even_times(span, 33))
      ASSERT_NEAR(norm(paced->at(time, 1)), speed, 1e-12 * speed) << time;
  });
}

TEST(Pacing, SmoothKeepsKeysOnTimeAndSpeedContinuous) {
  for_gallery([](const TrackSpec& spec) {
    const TrackPtr track = compile_track(spec, {Pacing::Kind::smooth});
    for (std::size_t key = 0; key < spec.keys(); ++key) {
      if (spec.cut[key + 1]) continue;
      const double time = spec.times[key];
      EXPECT_TRUE(is_near(track->at(time), Vector(spec.value(key)), 0)) << key;
      if (key == 0 || spec.cut[key]) continue;
      EXPECT_NEAR(norm(track->at(time, 1)), norm(track->at(time, 1, Side::arriving)),
                  1e-9 * (1 + norm(track->at(time, 1))))
          << key;
    }
  });
}

TEST(Pacing, AnOvershootingEaseIsClamped) {
  const TrackPtr track = compile_track(spec_of({{0, {0}}, {1, {10}}}), eased("in-back"));
  EXPECT_EQ(track->at(0.3)[0], 0);
  EXPECT_EQ(track->at(0.3, 1)[0], 0);
  EXPECT_NEAR(track->at(0.9)[0], 10 * 0.81 * (2.70158 * 0.9 - 1.70158), 1e-9);
}

TEST(Closest, IsNeverBeatenByDenseSampling) {
  Random random(9);
  for_gallery([&](const TrackSpec& spec) {
    const TrackPtr track = compile_track(spec);
    const std::vector<double> times = even_times(track->span(), 400);
    for (int round = 0; round < 3; ++round) {
      const Vector point = Vector(spec.value(0)) + Vector(random.row(spec.dimension, 4));
      const Closest found = closest_point(*track, point);
      EXPECT_NEAR(found.gap, norm(found.value - point), 1e-10);
      EXPECT_LE(std::min(norm(track->at(found.time) - found.value),
                         norm(track->at(found.time, 0, Side::arriving) - found.value)),
                1e-4);
      for (const double time : times) ASSERT_LE(found.gap, norm(track->at(time) - point) + 1e-10) << time;
    }
  });
}

TEST(Scale, ScalingAPathScalesItsResults) {
  Random random(10);
  const TrackSpec spec = random.spec(7, 3, Interpolation::centripetal);
  const TrackPtr unit = compile_track(spec, {Pacing::Kind::constant});
  const Vector point{1, 2, 3};
  for (const double scale : {1e-6, 1e6, 1e-170, 1e170}) {
    TrackSpec scaled = spec;
    for (double& x : scaled.values) x *= scale;
    const TrackPtr track = compile_track(scaled, {Pacing::Kind::constant});
    const double time = random.within(track->span());
    EXPECT_NEAR(track->journey().length() / scale, unit->journey().length(), 1e-11);
    EXPECT_TRUE(is_near(track->at(time) / scale, unit->at(time), 1e-9));
    EXPECT_NEAR(track->curvature(time) * scale, unit->curvature(time), 1e-8);
    EXPECT_NEAR(closest_point(*track, point * scale).time, closest_point(*unit, point).time, 1e-9);
  }
}

}  // namespace
}  // namespace keyrail::test
