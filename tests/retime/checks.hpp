#pragma once

// What every limited track must do, judged from its samples alone.

#include <algorithm>
#include <cmath>
#include <vector>

#include "curve/analysis/closest.hpp"
#include "curve/gallery.hpp"
#include "curve/retime/limit.hpp"

namespace keyrail::test {

inline LimitOptions fastest(const MotionLimits& limits) { return {limits, LimitGoal::fastest}; }

inline std::vector<double> cut_times(const TrackSpec& keys) {
  std::vector<double> times;
  for (std::size_t key = 0; key < keys.keys(); ++key) {
    if (keys.cut[key]) times.push_back(keys.times[key]);
  }
  return times;
}

/// A finite difference is a mean of the derivative, so it is within any limit that holds at every time. The
/// samples run a little past both ends, so a start or an end that is not at rest shows too.
inline void expect_within_limits(const TrackSpec& keys, const MotionLimits& limits, std::size_t count = 600) {
  const TrackPtr track = compile_track(keys);
  const std::size_t width = track->dimension();
  const double step = track->span().duration() / static_cast<double>(count - 8);
  const std::vector<double> times =
      even_times({track->span().start - 3.5 * step, track->span().end + 3.5 * step}, count);
  const std::vector<double> cuts = cut_times(keys);
  std::vector<double> rows(count * width);
  track->sample(times, 0, rows);
  const double rounding = 1e-15 * (norm(keys.value(0)) + 20 * (1 + std::abs(times.back())));
  std::size_t order = 0;
  for (const double limit : {limits.speed, limits.acceleration, limits.jerk}) {
    ++order;
    for (std::size_t i = 0; i + order * width < rows.size(); ++i)
      rows[i] = (rows[i + width] - rows[i]) / step;
    const double allowed = limit * (1 + 1e-9) + rounding * std::pow(2 / step, order);
    for (std::size_t i = 0; i + order < count && limit < kNoLimit; ++i) {
      const double size = norm({&rows[i * width], width});
      if (size <= allowed) continue;
      const auto is_within = [&](double cut) { return cut >= times[i] && cut <= times[i + order]; };
      ASSERT_TRUE(std::ranges::any_of(cuts, is_within))
          << "order " << order << " is " << size << " at " << times[i];
    }
  }
}

inline void expect_continuous_acceleration(const TrackSpec& keys, double scale) {
  const TrackPtr track = compile_track(keys);
  for (const double time : keys.times) {
    ASSERT_TRUE(is_near(track->at(time, 2, Side::arriving), track->at(time, 2), 1e-3 * scale))
        << "at " << time;
  }
}

/// Samples of each path lie within the tolerance of the other.
inline void expect_same_path(const Track& original, const Track& limited, double tolerance,
                             std::size_t count) {
  for (const auto& [one, other] : {std::pair(&original, &limited), std::pair(&limited, &original)}) {
    for (const double time : even_times(one->span(), count))
      ASSERT_LE(closest_point(*other, one->at(time)).gap, tolerance) << "at " << time;
  }
}

/// Limits a track, checks all that the contract says of any result, and returns it.
inline TrackPtr limit_and_check(const Track& track, const LimitOptions& options,
                                std::size_t path_samples = 7) {
  LimitedTrack limited;
  EXPECT_NO_THROW(limited = limit(track, options));
  if (!limited.keys) return nullptr;
  const TrackSpec& keys = *limited.keys;
  TrackPtr result = compile_track(keys);
  EXPECT_EQ(result->span().start, track.span().start);
  EXPECT_EQ(result->span().duration(), limited.figures.duration);
  EXPECT_LE(limited.figures.duration_without_jerk_limit, limited.figures.duration);
  if (options.goal == LimitGoal::least_change) {
    EXPECT_GE(result->span().duration(), track.span().duration() * (1 - 1e-9));
  }
  const double at_ends = track.curve().timeline().closed() ? options.tolerance : 1e-9;
  EXPECT_TRUE(is_near(result->at(result->span().start), track.at(track.span().start), at_ends));
  EXPECT_TRUE(is_near(result->at(result->span().end), track.at(track.span().end), at_ends));
  expect_within_limits(keys, options.limits);
  if (options.limits.jerk < kNoLimit)
    expect_continuous_acceleration(keys, limited.figures.peaks.acceleration.value);
  expect_same_path(track, *result, options.tolerance, path_samples);
  return result;
}

}  // namespace keyrail::test
