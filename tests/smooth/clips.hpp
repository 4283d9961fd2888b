#pragma once

// Baked clips to smooth, and measures of the result that use only its samples.

#include "curve/gallery.hpp"
#include "curve/smooth/smooth.hpp"

namespace keyrail::test {

inline constexpr double kFps = 24;

/// Frames of `at(time)`, each moved by up to `jitter` in every component.
inline TrackSpec baked(double seconds, double jitter, const std::function<Vector(double)>& at,
                       unsigned seed = 1) {
  Random random(seed);
  TrackSpec spec{{.interpolation = Interpolation::linear}};
  for (int frame = 0; frame <= seconds * kFps; ++frame) {
    const Vector value = at(frame / kFps);
    spec.add_key(frame / kFps, value + Vector(random.row(value.size(), jitter)));
  }
  return spec;
}

inline double eased_between(double from, double to, double time) {
  const double u = std::clamp((time - from) / (to - from), 0.0, 1.0);
  return u * u * (3 - 2 * u);
}

/// A few even times in each gap between two keys of either track.
inline std::vector<double> dense_times(const Curve& original, const Curve& result) {
  constexpr int kPerGap = 7;
  std::vector<double> times{original.span().end};
  for (const Curve* curve : {&original, &result}) {
    const std::span<const double> breaks = curve->timeline().breaks();
    for (std::size_t gap = 1; gap < breaks.size(); ++gap) {
      for (int k = 0; k < kPerGap; ++k)
        times.push_back(std::lerp(breaks[gap - 1], breaks[gap], 1.0 * k / kPerGap));
    }
  }
  return times;
}

/// Smooths a track, and checks the corridor and the reported error.
inline TrackPtr smoothed(const Track& track, double tolerance) {
  const Reduction result = smooth(
      motion_of(bezier_path(track, {tolerance / 32}), Metric::distance, track.journey()), {{tolerance}});
  TrackPtr calm = compile_track(result.spec);
  double worst = 0;
  for (const double time : dense_times(track.curve(), calm->curve())) {
    // A paced track's jumps are at times that rounding decides, so either side may be the one that matches.
    worst = std::max(worst,
                     std::min(norm(calm->at(time) - track.at(time)),
                              norm(calm->at(time, 0, Side::arriving) - track.at(time, 0, Side::arriving))));
  }
  EXPECT_LE(worst, result.max_error * (1 + 1e-6));
  EXPECT_LE(result.max_error, tolerance);
  EXPECT_EQ(calm->span().start, track.span().start);
  EXPECT_EQ(calm->span().end, track.span().end);
  return calm;
}

inline TrackPtr smoothed(const TrackSpec& spec, double tolerance) {
  return smoothed(*compile_track(spec), tolerance);
}

inline RotationTrackPtr smoothed_rotation(const TrackSpec& spec, double degrees) {
  const RotationTrackPtr track = compile_rotation(spec);
  const Reduction result = smooth(
      motion_of(rotation_beziers(*track, {degrees / 32}), Metric::rotation, track->journey()), {{degrees}});
  RotationTrackPtr calm = compile_rotation(result.spec);
  double worst = 0;
  for (const double time : dense_times(track->curve(), calm->curve()))
    worst = std::max(worst, angle_between(calm->at(time), track->at(time)) / kRadiansPerDegree);
  EXPECT_LE(worst, result.max_error * (1 + 1e-6));
  EXPECT_LE(result.max_error, degrees);
  return calm;
}

/// The largest length of a derivative between two times.
inline double peak(const Track& track, std::size_t order, double from, double to) {
  double largest = 0;
  for (const double time : even_times({from, to}, 200))
    largest = std::max(largest, norm(track.at(time, order)));
  return largest;
}

inline double rms_jerk(const Track& track) {
  const std::span<const double> breaks = track.curve().timeline().breaks();
  double sum = 0;
  for (std::size_t k = 1; k < breaks.size(); ++k)
    sum += std::pow(norm(track.at((breaks[k - 1] + breaks[k]) / 2, 3)), 2) * (breaks[k] - breaks[k - 1]);
  return std::sqrt(sum / track.span().duration());
}

inline std::size_t keys_of(const Track& track) { return track.curve().timeline().segments() + 1; }

}  // namespace keyrail::test
