#include <numbers>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "smooth/clips.hpp"

namespace keyrail::test {
namespace {

constexpr double kPi = std::numbers::pi;

void expect_continuous_acceleration(const Track& track) {
  const double largest = peak(track, 2, track.span().start, track.span().end);
  for (const Joint& joint : track.curve().timeline().joints()) {
    EXPECT_TRUE(is_near(track.at(joint.time, 1, Side::arriving), track.at(joint.time, 1), 1e-9));
    EXPECT_TRUE(is_near(track.at(joint.time, 2, Side::arriving), track.at(joint.time, 2), 1e-6 * largest));
  }
}

void expect_smooth_seam(const Track& track) {
  EXPECT_TRUE(track.curve().timeline().closed());
  for (std::size_t order = 0; order <= 2; ++order)
    EXPECT_TRUE(is_near(track.at(track.span().end, order, Side::arriving),
                        track.at(track.span().start, order), 1e-7));
}

TrackSpec closed(TrackSpec spec) {
  std::copy_n(spec.values.begin(), spec.dimension, spec.values.end() - spec.dimension);
  spec.settings.closed = true;
  return spec;
}

TEST(Smooth, RefusesWhatItCannotReach) {
  const TrackPtr track = compile_track(Random(1).spec(20, 3));
  const Motion motion = motion_of(bezier_path(*track, {}), Metric::distance, track->journey());
  EXPECT_THROW(smooth(motion, {{1e-15}}), TooMuch);
  EXPECT_THROW(smooth(motion, {{1e-3, 10}}), TooMuch);
}

TEST(Smooth, CanBeStopped) {
  struct Impatient : WorkWatch {
    void look() const override { throw TooMuch("Stop."); }
  };
  const TrackPtr track = compile_track(baked(100, 0.01, [](double t) { return Vector{std::sin(t)}; }));
  const Motion motion = motion_of(bezier_path(*track, {}), Metric::distance, track->journey());
  const Impatient watch;
  EXPECT_THROW(smooth(motion, {{0.02}}), TooMuch);
}

TEST(Smooth, KeepsTheGalleryInItsCorridor) {
  for (const double tolerance : {1e-3, 0.7})
    for_gallery([&](const TrackSpec& spec) { smoothed(spec, tolerance); });
  for_paced_gallery([](const Track& track) { smoothed(track, 0.03); });
}

TEST(Smooth, KeepsRandomTracksInTheirCorridors) {
  Random random(7);
  for (std::size_t trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const Interpolation scheme = kInterpolations.entries[trial % kInterpolations.entries.size()].value;
    TrackSpec spec = random.spec(2 + trial % 9, 1 + trial % 6, scheme);
    spec.settings.closed = trial % 4 == 0;
    const TrackPtr calm = smoothed(spec, std::pow(10, random.between(-4, 1)));
    EXPECT_EQ(calm->curve().timeline().closed(), spec.settings.closed);
  }
}

TEST(Smooth, MakesJitterAboutARestThatRest) {
  for (const Interpolation scheme :
       {Interpolation::linear, Interpolation::step, Interpolation::catmull_rom}) {
    TrackSpec spec = baked(10, 0.002, [](double) { return Vector{1, 2, 3}; });
    spec.settings.interpolation = scheme;
    const TrackPtr calm = smoothed(spec, 0.005);
    EXPECT_EQ(peak(*calm, 1, 0, 10), 0);
    EXPECT_TRUE(is_near(calm->at(5), {1, 2, 3}, 3e-4));
  }
}

TEST(Smooth, FindsARestThatTheMeanWouldMiss) {
  const TrackPtr calm = smoothed(baked(10, 0, [](double t) { return Vector{t == 5 ? 1.9 : 0}; }), 1);
  EXPECT_EQ(peak(*calm, 1, 0, 10), 0);
}

TEST(Smooth, MakesJitterAboutALineThatLine) {
  const TrackPtr calm = smoothed(baked(10, 0.002, [](double t) { return Vector{2 * t, 1, -t}; }), 0.005);
  EXPECT_EQ(keys_of(*calm), 2);
  EXPECT_TRUE(is_near(calm->at(5, 1), {2, 0, -1}, 1e-4));
  EXPECT_EQ(peak(*calm, 2, 0, 10), 0);
}

TEST(Smooth, ComesNearTheLeastJerkOfASine) {
  // For a closed sine, the least jerk is at least that of a sine which is lower by 4 / pi times the
  // tolerance, and at most that of one which is lower by the tolerance.
  const TrackSpec spec = closed(baked(24, 0, [](double t) { return Vector{std::sin(t * kPi / 4)}; }));
  for (const double tolerance : {0.01, 0.1, 0.5}) {
    const double of_unit_sine = std::pow(kPi / 4, 3) / std::sqrt(2);
    const double jerk = rms_jerk(*smoothed(spec, tolerance));
    EXPECT_GE(jerk, (1 - 4 / kPi * tolerance) * of_unit_sine);
    EXPECT_LE(jerk, 1.15 * (1 - tolerance) * of_unit_sine);
  }
}

TEST(Smooth, RecoversAMoveFromItsJitterWithFewKeysAndNoLag) {
  const auto move = [](double t) { return Vector{5 * std::sin(t / 3), 0.1 * t, 5 * std::cos(t / 3)}; };
  const TrackPtr calm = smoothed(baked(40, 0.002, move), 0.005);
  EXPECT_LE(keys_of(*calm), 48);
  EXPECT_LE(rms_jerk(*calm), 1.05 * 5 / 27);
  expect_continuous_acceleration(*calm);
  double lag = 0;
  for (const double time : even_times(calm->span(), 400)) {
    const Vector velocity = calm->at(time, 1);
    lag += dot(move(time) - calm->at(time), velocity) / dot(velocity, velocity) / 400;
  }
  EXPECT_LT(std::abs(lag), 0.01 / kFps);
}

TEST(Smooth, KeepsTheEndsOfACleanMoveExact) {
  for (const TrackSpec& spec :
       {Random(3).spec(8, 3), baked(6, 0, [](double t) { return Vector{std::sin(t), t, 0.1}; })}) {
    const TrackPtr calm = smoothed(spec, 0.05);
    EXPECT_EQ(calm->at(spec.times.front()), Vector(spec.value(0)));
    EXPECT_EQ(calm->at(spec.times.back()), Vector(spec.value(spec.keys() - 1)));
    expect_continuous_acceleration(*calm);
  }
}

TEST(Smooth, LeavesAComponentThatNeverChanges) {
  const TrackPtr calm = smoothed(baked(6, 0, [](double t) { return Vector{std::sin(t), 1.7}; }), 0.01);
  for (const double time : even_times(calm->span(), 50)) EXPECT_EQ(calm->at(time)[1], 1.7);
}

TEST(Smooth, MakesHoldsStill) {
  const auto move = [](double t) {
    return Vector{3 * eased_between(2, 4, t), -2 * eased_between(6, 8, t), 1};
  };
  for (const double jitter : {0.0, 0.002}) {
    const TrackPtr calm = smoothed(baked(10, jitter, move), 0.005);
    for (const auto& [from, to] : {std::pair{0.0, 1.7}, {4.3, 5.7}, {8.3, 10.0}}) {
      EXPECT_EQ(peak(*calm, 1, from, to), 0);
      EXPECT_TRUE(is_near(calm->at(from), move(from), jitter / 2));
    }
    expect_continuous_acceleration(*calm);
  }
}

TEST(Smooth, KeepsAKeyedHoldBesideASlowMove) {
  const TrackPtr calm =
      smoothed(spec_of({{0, {0}}, {3, {0}}, {13, {0.2}}, {14, {3}}}, Interpolation::linear), 0.01);
  EXPECT_EQ(peak(*calm, 1, 0, 2.5), 0);
}

TEST(Smooth, MakesNoStairsOfASlowDrift) {
  const TrackPtr calm = smoothed(
      baked(60, 0.002, [](double t) { return Vector{0.003 * t + 0.02 * std::sin(t / 10), 0, 0}; }), 0.005);
  for (const double time : even_times(calm->span(), 200)) EXPECT_GT(calm->at(time, 1)[0], 0) << time;
}

TEST(Smooth, KeepsCutsHoweverSmall) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}, {2, {0.5}}, {2, {0.501}}, {3, {0}}, {4, {2}}});
  spec.cut.set(3, true);
  const TrackPtr calm = smoothed(spec, 0.05);
  EXPECT_EQ(calm->at(2, 0, Side::arriving)[0], 0.5);
  EXPECT_EQ(calm->at(2)[0], 0.501);
}

TEST(Smooth, KeepsAClosedMoveClosed) {
  const auto lap = [](double t) { return Vector{std::cos(t * kPi / 4), std::sin(t * kPi / 2)}; };
  expect_smooth_seam(*smoothed(closed(baked(8, 0.002, lap)), 0.01));

  const TrackPtr with_hold = smoothed(
      closed(baked(8, 0.002,
                   [&](double t) { return lap(std::min(t, 3.0) * 4 / 3 + std::max(t - 5, 0.0) * 4 / 3); })),
      0.01);
  expect_smooth_seam(*with_hold);
  EXPECT_EQ(peak(*with_hold, 1, 3.3, 4.7), 0);

  const TrackPtr held_at_seam =
      smoothed(closed(baked(8, 0.002, [&](double t) { return lap(8 * eased_between(1, 6, t)); })), 0.01);
  expect_smooth_seam(*held_at_seam);
  EXPECT_EQ(peak(*held_at_seam, 1, 6.4, 8.6), 0);

  TrackSpec cut =
      spec_of({{0, {0, 0}}, {1, {1, 1}}, {2.1, {3, 0}}, {2.1, {9, 9}}, {3.3, {4, 7}}}, Interpolation::linear);
  cut.cut.set(3, true);
  cut.settings.closed = true;
  const TrackPtr with_cut = smoothed(cut, 0.1);
  expect_smooth_seam(*with_cut);
  EXPECT_TRUE(is_near(with_cut->at(2.1), {9, 9}, 0.1));
}

Vector pan(double radians) {
  return to_vector(from_rotation_vector(Vec3(0.6, 0.8, 0) * radians) * from_rotation_vector({0, 0, 1}));
}

TEST(SmoothRotation, KeepsRandomTracksInTheirCorridors) {
  Random random(11);
  for (std::size_t trial = 0; trial < 28; ++trial) {
    SCOPED_TRACE(trial);
    const Interpolation scheme = kInterpolations.entries[trial % kInterpolations.entries.size()].value;
    TrackSpec spec = random.spec(2 + trial % 5, trial % 3 == 0 ? 3 : 4, scheme);
    spec.settings.closed = trial % 4 == 0;
    const RotationTrackPtr calm = smoothed_rotation(spec, std::pow(10, random.between(-1.5, 2)));
    EXPECT_EQ(calm->curve().timeline().closed(), spec.settings.closed);
  }
}

TEST(SmoothRotation, MakesAShakyTripodStillAndAShakyPanSteady) {
  for (const double rate : {0.0, 0.01, 0.2, 3.0}) {
    const RotationTrackPtr calm =
        smoothed_rotation(baked(10, 5e-4, [&](double t) { return pan(rate * t); }), 0.2);
    for (const double time : even_times(calm->span(), 40)) {
      EXPECT_LE(glm::distance(calm->angular_velocity(time), Vec3(0.6, 0.8, 0) * rate), rate == 0 ? 0 : 5e-4);
      EXPECT_LE(glm::distance(calm->angular_velocity(time), calm->angular_velocity(0)), 1e-12);
    }
  }
}

TEST(SmoothRotation, ClosesAWholeTurn) {
  for (const double wobble : {0.0, 0.5}) {
    TrackSpec spec =
        baked(8, 5e-4, [&](double t) { return pan(t * kPi / 4 + wobble * std::sin(t * kPi / 2)); });
    spec = closed(spec);
    const RotationTrackPtr calm = smoothed_rotation(spec, 0.2);
    EXPECT_TRUE(calm->curve().timeline().closed());
    EXPECT_EQ(calm->span().end, 8);
    EXPECT_LE(glm::distance(calm->angular_velocity(8, Side::arriving), calm->angular_velocity(0)), 1e-9);
    EXPECT_LE(calm->curve().timeline().segments(), 40);
  }
}

}  // namespace
}  // namespace keyrail::test
