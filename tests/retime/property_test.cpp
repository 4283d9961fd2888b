// The contract, on the gallery and on seeded random paths.

#include "retime/checks.hpp"

namespace keyrail::test {
namespace {

TEST(LimitGallery, KeepsToEveryLimitUnderEveryPacing) {
  for_paced_gallery([](const Track& track) { limit_and_check(track, {{3, 4, 20}}); });
}

TEST(LimitGallery, IsAsFastAsItMayBe) {
  for_gallery([](const TrackSpec& spec) {
    const TrackPtr track = compile_track(spec);
    for (const MotionLimits& limits : {MotionLimits{2}, {kNoLimit, 3}, {kNoLimit, kNoLimit, 5}})
      limit_and_check(*track, fastest(limits), 3);
  });
}

TEST(LimitGallery, ASecondPassChangesNothing) {
  const LimitOptions options{{3, 4, 20}};
  for (const Exhibit& exhibit : make_gallery()) {
    SCOPED_TRACE(exhibit.name);
    const LimitedTrack first = limit(*compile_track(exhibit.spec), options);
    if (!first.keys) continue;
    EXPECT_FALSE(limit(*compile_track(*first.keys), options).figures.is_changed);
  }
}

TEST(LimitRandom, KeepsTheContractInAnyDimensionAndAtAnyScale) {
  Random random(17);
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const auto& entries = kInterpolations.entries;
    TrackSpec spec =
        random.spec(3 + trial % 6, 1 + trial % 5, entries[2 + trial % (entries.size() - 2)].value);
    spec.settings.closed = trial % 4 == 0;
    const double scale = std::pow(10, random.between(-3, 3));
    for (double& value : spec.values) value *= scale;
    LimitOptions options{{scale * random.between(1, 20), scale * random.between(1, 40),
                          trial % 3 == 0 ? kNoLimit : scale * random.between(1, 200)},
                         trial % 2 == 0 ? LimitGoal::fastest : LimitGoal::least_change,
                         scale * std::pow(10, random.between(-4, -1))};
    limit_and_check(*compile_track(spec), options, 40);
  }
}

TEST(LimitRandom, IsNowhereFasterThanItWas) {
  Random random(5);
  for (int trial = 0; trial < 12; ++trial) {
    SCOPED_TRACE(trial);
    TrackSpec spec =
        random.spec(6, 3, trial % 2 == 0 ? Interpolation::catmull_rom : Interpolation::centripetal);
    const TrackPtr track = compile_track(spec);
    const TrackPtr result = limit_and_check(*track, {{9, 12, trial < 6 ? 60 : kNoLimit}});
    ASSERT_TRUE(result);
    // A move that is nowhere faster never catches up: its delay behind the original can only grow. A place is
    // known within the tolerance, and so its time within that distance over the speed.
    double least_delay = 0;
    for (const double time : even_times(result->span(), 150)) {
      const double then = closest_point(*track, result->at(time)).time;
      const double speed = std::min(norm(track->at(then, 1, Side::arriving)), norm(track->at(then, 1)));
      const double doubt = 2 * LimitOptions().tolerance / speed;
      ASSERT_GE(time - then + doubt, least_delay) << "at " << time;
      least_delay = std::max(least_delay, time - then - doubt);
    }
  }
}

/// Rotations with the gallery's times and schemes.
TrackSpec as_angles(const TrackSpec& spec) {
  TrackSpec angles = spec;
  angles.dimension = 3;
  angles.values.clear();
  for (SparseRows* rows : {&angles.in, &angles.out, &angles.in_handle, &angles.out_handle}) *rows = {};
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    const std::span<const double> value = spec.value(key);
    angles.values.insert(angles.values.end(), {12 * value.back(), 25 * std::fmod(value.front(), 100), 0});
  }
  return angles;
}

void check_rotation(const RotationTrack& track, const LimitOptions& options) {
  LimitedTrack limited;
  ASSERT_NO_THROW(limited = limit(track, options));
  if (!limited.keys) return;
  const RotationTrackPtr result = compile_rotation(*limited.keys);
  const std::vector<double> cuts = cut_times(*limited.keys);
  const std::vector<double> times = even_times(result->span(), 200);
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (std::ranges::any_of(cuts, [&](double cut) { return cut >= times[i - 1] && cut <= times[i]; }))
      continue;
    ASSERT_LE(angle_between(result->at(times[i - 1]), result->at(times[i])) / (times[i] - times[i - 1]),
              options.limits.angular_speed * (1 + 1e-6));
  }
  EXPECT_LE(angle_between(result->at(times.back()), track.at(track.span().end)), 1e-7);
  // It turns through the same orientations, so as far, and in the least time if that was asked for.
  const double degrees = track.journey().length();
  EXPECT_NEAR(result->journey().length(), degrees, 1e-3 * degrees);
  if (options.goal == LimitGoal::fastest && cuts.empty()) {
    const double least = degrees * kRadiansPerDegree / options.limits.angular_speed;
    EXPECT_NEAR(result->span().duration(), least, 0.01 * least);
  }
}

TEST(LimitGallery, RotationsKeepToTheirAngularSpeed) {
  for_gallery([](const TrackSpec& spec) {
    const RotationTrackPtr track = compile_rotation(as_angles(spec));
    for (const LimitGoal goal : {LimitGoal::least_change, LimitGoal::fastest})
      check_rotation(*track, {{.angular_speed = 0.6}, goal, 0.01});
  });
}

}  // namespace
}  // namespace keyrail::test
