// Durations that are known in closed form, and what becomes of holds, cuts and closed paths.

#include <numbers>

#include "curve/base/error.hpp"
#include "retime/checks.hpp"

namespace keyrail::test {
namespace {

TrackPtr line(double length, double duration = 1) {
  return compile_track(
      spec_of({{0, {0, 0}}, {duration, {0.6 * length, 0.8 * length}}}, Interpolation::linear));
}

void expect_duration(const Track& track, const LimitOptions& options, double least, double waste = 0.005) {
  const TrackPtr result = limit_and_check(track, options);
  ASSERT_TRUE(result);
  EXPECT_GE(result->span().duration(), least);
  EXPECT_LE(result->span().duration(), least * (1 + waste));
}

TEST(Limit, ALineTakesTheLeastTime) {
  expect_duration(*line(19), fastest({2}), 9.5);
  expect_duration(*line(19), fastest({2, 1}), 11.5);
  expect_duration(*line(19), fastest({kNoLimit, 1}), 2 * std::sqrt(19));
  expect_duration(*line(19), fastest({2, 1, 2}), 12);
  expect_duration(*line(19), fastest({kNoLimit, kNoLimit, 2}), std::cbrt(32 * 19 / 2.0), 0.01);
}

TEST(Limit, TheBoundIsTheDurationWithNoJerkLimit) {
  const LimitFigures figures = limit(*line(19), fastest({2, 1, 0.5})).figures;
  EXPECT_NEAR(figures.duration, 13.5, 0.1);
  EXPECT_NEAR(figures.duration_without_jerk_limit, 11.5, 0.1);
  EXPECT_NEAR(figures.peaks.speed.value, 2, 0.01);
  EXPECT_NEAR(figures.peaks.jerk.value, 0.5, 0.001);
}

TEST(Limit, OnlyFastestSpeedsAMoveUp) {
  // At its own speed of 0.5, it loses half a second in starting and stopping.
  expect_duration(*line(10, 20), {{2, 1}}, 20.5, 0.002);
  expect_duration(*line(10, 20), fastest({2, 1}), 7);
}

TEST(Limit, AMoveWithinItsLimitsIsUnchanged) {
  EXPECT_FALSE(limit(*line(10, 20), {{0.5}}).keys);
  TrackSpec eased = spec_of({{0, {0}}, {20, {4}}}, Interpolation::ease);
  EXPECT_FALSE(limit(*compile_track(eased), {{2, 1}}).keys);
  // Smoothstep starts with a jump in acceleration, and smootherstep does not.
  EXPECT_TRUE(limit(*compile_track(eased), {{2, 1, 2}}).keys);
  eased.settings.ease = parse_ease("smootherstep").ease;
  const LimitedTrack limited = limit(*compile_track(eased), {{2, 1, 2}});
  EXPECT_FALSE(limited.keys);
  EXPECT_NEAR(limited.figures.peaks.speed.value, 0.375, 1e-9);
}

TEST(Limit, WhatWasSlowEnoughKeepsItsTiming) {
  TrackSpec spec = spec_of({{0, {0, 0}}, {10, {3, 1}}, {10.5, {5, 6}}, {20.5, {9, 4}}}, Interpolation::ease);
  const TrackPtr track = compile_track(spec);
  const TrackPtr result = limit_and_check(*track, {{2, 1}});
  const double delay = result->span().end - track->span().end;
  for (const double time : even_times({0, 10}, 41)) {
    EXPECT_TRUE(is_near(result->at(time), track->at(time), 3e-3)) << time;
    EXPECT_TRUE(is_near(result->at(10.5 + time + delay), track->at(10.5 + time), 3e-3)) << time;
  }
}

TEST(Limit, ACatmullRomPathDoesNotStopAtItsKeys) {
  const TrackSpec spec =
      spec_of({{0, {0, 0, 0}}, {1, {6, 2, 1}}, {2, {11, -2, 0}}, {3, {18, 1, 2}}, {4, {24, 0, 0}}});
  const TrackPtr track = compile_track(spec);
  const TrackPtr result = limit_and_check(*track, fastest({3, 2, 4}), 200);
  for (std::size_t key = 1; key < 4; ++key)
    EXPECT_GT(norm(result->at(closest_point(*result, Vector(spec.value(key))).time, 1)), 1);
  const LimitFigures figures = limit(*track, fastest({3, 2, 4})).figures;
  EXPECT_LT(figures.duration, 1.1 * figures.duration_without_jerk_limit);
}

TEST(Limit, AWiderToleranceTakesACornerFaster) {
  const TrackPtr corner =
      compile_track(spec_of({{0, {0, 0}}, {1, {8, 0}}, {2, {8, 8}}}, Interpolation::linear));
  // Stopping at the corner takes 12 seconds.
  const double tight = limit_and_check(*corner, {{2, 1}, LimitGoal::fastest, 1e-5}, 100)->span().duration();
  const double wide = limit_and_check(*corner, {{2, 1}, LimitGoal::fastest, 0.1}, 100)->span().duration();
  EXPECT_NEAR(tight, 12, 0.1);
  EXPECT_LT(wide, tight);
}

TEST(Limit, AJumpInSpeedNeverSendsItBackwards) {
  for (const double slow : {0.001, 0.05, 0.15, 0.21, 0.4}) {
    const TrackPtr track = compile_track(
        spec_of({{0, {0}}, {1, {3}}, {2.3, {3 + 1.3 * slow}}, {3, {6}}}, Interpolation::linear));
    for (const MotionLimits& limits : {MotionLimits{1}, {1, 2}, {1, 200}, {1, 2, 4}}) {
      const TrackPtr result = limit_and_check(*track, {limits});
      EXPECT_NEAR(result->journey().length(), 6, 1e-9)
          << slow << " " << limits.acceleration << " " << limits.jerk;
    }
  }
}

TEST(Limit, AClosedPathNeverStops) {
  TrackSpec spec;
  spec.settings = {.interpolation = Interpolation::natural, .closed = true};
  for (int k = 0; k < 64; ++k)
    spec.add_key(k, {5 * std::cos(k * std::numbers::pi / 32), 5 * std::sin(k * std::numbers::pi / 32)});
  const TrackPtr result = limit_and_check(*compile_track(spec), fastest({kNoLimit, 5, 20}));
  EXPECT_TRUE(result->curve().timeline().closed());
  EXPECT_NEAR(result->span().duration(), 2 * std::numbers::pi, 0.03);
  EXPECT_NEAR(norm(result->at(0, 1)), 5, 0.05);
}

TEST(Limit, AClosedPathWithAHoldStillRunsThroughItsSeam) {
  TrackSpec spec = spec_of({{0, {0, 0}}, {1, {4, 0}}, {2, {4, 4}}, {5, {4, 4}}, {6, {-4, 0}}});
  spec.interpolation.set(2, Interpolation::linear);
  spec.settings.closed = true;
  const TrackPtr result = limit_and_check(*compile_track(spec), {{2, 1, 2}}, 100);
  EXPECT_GT(norm(result->at(0, 1)), 1);
}

TEST(Limit, AHoldKeepsItsDurationUnlessFastest) {
  const TrackPtr track =
      compile_track(spec_of({{0, {0}}, {1, {8}}, {4, {8}}, {5, {16}}}, Interpolation::linear));
  const TrackPtr result = limit_and_check(*track, {{2, 1}});
  EXPECT_NEAR(result->span().duration(), 15, 0.05);
  for (const double time : even_times({6.05, 9}, 9)) EXPECT_EQ(result->at(time)[0], 8);
  expect_duration(*track, fastest({2, 1}), 10);
}

TEST(Limit, EachSideOfACutGoesFromRestToRest) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {8}}, {1, {50}}, {2, {42}}}, Interpolation::linear);
  spec.cut.set(2, true);
  const TrackSpec keys = *limit(*compile_track(spec), {{2, 1}}).keys;
  const TrackPtr result = compile_track(keys);
  ASSERT_EQ(cut_times(keys).size(), 1U);
  const double cut = cut_times(keys).front();
  EXPECT_NEAR(cut, 6, 0.03);
  EXPECT_NEAR(result->at(cut, 0, Side::arriving)[0], 8, 1e-12);
  EXPECT_EQ(result->at(cut)[0], 50);
  EXPECT_NEAR(result->at(cut, 1, Side::arriving)[0], 0, 1e-9);
  EXPECT_EQ(result->at(cut, 1)[0], 0);
}

TEST(Limit, BakedFramesAreFollowedAsTheCurveThatTheySample) {
  TrackSpec frames;
  frames.settings.interpolation = Interpolation::linear;
  for (int k = 0; k <= 300; ++k) frames.add_key(k / 30.0, {4 * std::cos(k / 60.0), 4 * std::sin(k / 60.0)});
  const LimitedTrack limited = limit(*compile_track(frames), {{1.5, 1, 2}});
  EXPECT_LT(limited.keys->keys(), 100U);
  EXPECT_NEAR(limited.figures.duration, 20 / 1.5 + 2, 0.2);
  limit_and_check(*compile_track(frames), {{1.5, 1, 2}}, 400);
}

TEST(Limit, WorksAtUnixTimesAndMapCoordinates) {
  const double t = 1.7e9;
  const TrackPtr track = compile_track(
      spec_of({{t, {5e5, 4e6, 0}}, {t + 1, {5e5 + 9, 4e6 + 4, 1}}, {t + 2, {5e5 + 15, 4e6 - 3, 2}}}));
  const TrackPtr near = compile_track(spec_of({{0, {0, 0, 0}}, {1, {9, 4, 1}}, {2, {15, -3, 2}}}));
  const LimitOptions options{{3, 2, 4}};
  const double duration = limit(*near, options).figures.duration;
  const LimitFigures figures = limit(*track, options).figures;
  EXPECT_NEAR(figures.duration, duration, 0.03 * duration);
  EXPECT_LE(figures.peaks.jerk.value, 4);
}

TEST(Limit, RefusesWhatItCannotDo) {
  EXPECT_THROW(limit(*line(1), {{0}}), SpecError);
  EXPECT_THROW(limit(*line(1), {{1, -1}}), SpecError);
  EXPECT_THROW(limit(*line(1), {{1, 1, std::nan("")}}), SpecError);
  EXPECT_THROW(limit(*compile_track(Random(1).spec(30, 3)), {.limits = {1}, .most_keys = 100}), TooMuch);
}

TEST(TimedPoints, SlopesAreTheDerivativesByTheDurations) {
  constexpr std::size_t kCount = 9;
  constexpr double kStep = 1e-7;
  Random random(3);
  for (const bool cyclic : {false, true}) {
    const Chords chords{1, random.row(kCount, 1), cyclic};
    std::vector<double> durations(kCount);
    for (double& duration : durations) duration = random.between(0.5, 2);
    TimedPoints spline(chords);
    spline.set_durations(durations);
    spline.differentiate();
    for (std::size_t k = 0; k < kCount; ++k) {
      for (std::size_t i = 0; i < 5; ++i) {
        std::vector<double> moved = durations;
        moved[(k + kCount + i - 2) % kCount] += kStep;
        TimedPoints other(chords);
        other.set_durations(moved);
        EXPECT_NEAR(spline.jerk_slopes(k, 0)[i], (other.jerk(k)[0] - spline.jerk(k)[0]) / kStep, 1e-4);
      }
    }
  }
}

}  // namespace
}  // namespace keyrail::test
