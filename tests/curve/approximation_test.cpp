#include <algorithm>

#include "curve/base/error.hpp"
#include "curve/fit/polyline.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

TEST(Segments, AreExactForCubicsAndShareTheirEnds) {
  Random random(11);
  const TrackSpec spec = random.spec(9, 3);
  const TrackPtr track = compile_track(spec);
  const BezierPath path = bezier_path(*track, {});
  EXPECT_EQ(path.max_error, 0);
  EXPECT_EQ(path.times, spec.times);
  for (std::size_t i = 0; i < path.segments(); ++i)
    EXPECT_TRUE(is_near(path.controls(i)[3], Vector(spec.value(i + 1)), 0));
  for (const double time : even_times(track->span(), 50))
    EXPECT_TRUE(is_near(path.at(time), track->at(time), 1e-13));
}

TEST(Segments, StayWithinTheErrorThatTheyState) {
  Random random(12);
  for_paced_gallery([&](const Track& track) {
    const BezierPath path = bezier_path(track, {1e-3});
    ASSERT_LE(path.max_error, 1e-3);
    for (const double time : {track.span().start - 1e-9, track.span().end}) {
      if (track.span().contains(time) || !track.curve().timeline().closed()) {
        ASSERT_TRUE(is_near(path.at(time), track.at(time), 1e-8));
      }
    }
    for (std::size_t i = 0; i < 4 * path.segments(); ++i) {
      const double time = random.between(path.times[i / 4], path.times[i / 4 + 1]);
      ASSERT_TRUE(is_near(path.at(time), track.at(time), path.max_error + 1e-9)) << time;
    }
  });
}

TEST(Segments, RefuseATolerancePastWhatCanBeMet) {
  const TrackPtr track = compile_track(Random(13).spec(5, 3), {Pacing::Kind::constant});
  EXPECT_THROW(bezier_path(*track, {1e-300}), TooMuch);
  EXPECT_THROW(bezier_path(*track, {1e-9, 20}), TooMuch);
}

TEST(Polyline, StaysWithinItsTolerance) {
  constexpr double kTolerance = 0.01;
  Random random(14);
  for_paced_gallery([&](const Track& track) {
    const std::vector<double> times =
        polyline_times(signal_of(track, track.span().start, track.span().end), {kTolerance});
    ASSERT_EQ(times.front(), track.span().start);
    ASSERT_EQ(times.back(), track.span().end);
    for (std::size_t i = 0; i < 3 * (times.size() - 1); ++i) {
      const double from = times[i / 3];
      const double to = times[i / 3 + 1];
      const double time = random.between(from, to);
      if (to - from < 1e-8) continue;  // A jump.
      const Vector a = track.at(from);
      const Vector b = track.at(to);
      const double error = track.dimension() == 1
                               ? norm(a + (b - a) * ((time - from) / (to - from)) - track.at(time))
                               : distance_to_chord(track.at(time), a, b);
      ASSERT_LE(error, kTolerance) << time;
    }
  });
}

TEST(Polyline, TakesFewSamples) {
  const TrackPtr line =
      compile_track(spec_of({{0, {0, 0}}, {1, {1, 1}}, {1.2, {4, 4}}, {5, {6, 6}}}, Interpolation::monotone));
  EXPECT_EQ(polyline_times(signal_of(*line, 0, 5), {1e-6}), (std::vector<double>{0, 5}));

  // The fewest chords that follow t^2 within 1e-4 are 50.
  TrackSpec parabola = spec_of({{0, {0}}, {1, {1}}});
  parabola.ease.set(0, parse_ease("in-quad").ease);
  EXPECT_LE(polyline_times(signal_of(*compile_track(parabola), 0, 1), {1e-4}).size(), 66U);
}

TEST(Polyline, FollowsLoopsOutsideTheKeys) {
  TrackSpec spec = spec_of({{0, {0}}, {1, {1}}}, Interpolation::linear);
  spec.settings.after = Extrapolation::ping_pong;
  EXPECT_EQ(polyline_times(signal_of(*compile_track(spec), 0.5, 3.5), {1e-3}),
            (std::vector<double>{0.5, 1, 2, 3, 3.5}));
  EXPECT_THROW(signal_of(*compile_track(spec), 0, 1e18), TooMuch);
}

}  // namespace
}  // namespace keyrail::test
