#include "curve/retime/limit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

void check(const LimitOptions& options) {
  // The squares of the limits must neither overflow nor vanish.
  constexpr double kLargest = 1e100;
  const MotionLimits& limits = options.limits;
  const auto check_one = [](const char* field, double value) {
    if (value == kNoLimit || (value >= 1 / kLargest && value <= kLargest)) return;
    throw SpecError("out_of_range", {{}, field},
                    std::string(field) + " must be a positive number, from 1e-100 to 1e100.");
  };
  check_one("speed", limits.speed);
  check_one("acceleration", limits.acceleration);
  check_one("jerk", limits.jerk);
  check_one("angular_speed", limits.angular_speed);
  check_one("tolerance", options.tolerance);
}

void check_tolerance(const Move& move, double tolerance) {
  // As a share of the largest value. The errors that are compared with the tolerance are rounded too.
  constexpr double kFinest = 1e-12;
  double largest = move.position != nullptr ? 0 : 360;
  for (const double time : move.knots) {
    if (move.position != nullptr) largest = std::max(largest, norm(move.position->at(time)));
  }
  if (tolerance < kFinest * largest)
    throw TooMuch("The tolerance is near the rounding error of the values. Raise it to " +
                  roughly(2 * kFinest * largest) + " or more.");
}

/// Whether any limit bears on something that moves. If none does, there is no quickest timing.
bool is_held_back(const MovePeaks& peaks, const MotionLimits& limits) {
  return (limits.limit_position() && peaks.speed.value > 0) ||
         (limits.angular_speed < kNoLimit && peaks.angular_speed.value > 0);
}

/// How much the move must be slowed as a whole.
double stretch_needed(const MovePeaks& peaks, const MotionLimits& limits) {
  return std::max(
      {peaks.speed.value / limits.speed, std::sqrt(peaks.acceleration.value / limits.acceleration),
       std::cbrt(peaks.jerk.value / limits.jerk), peaks.angular_speed.value / limits.angular_speed});
}

[[noreturn]] void refuse_excess(const MovePeaks& peaks, const MotionLimits& limits, const TimeMap& map) {
  if (peaks.angular_speed.value <= limits.angular_speed) {
    throw TooMuch(
        "The keys' times or values are so large that rounding them breaks the limits. Shift the move nearer "
        "to "
        "time 0 and to the origin, or raise the tolerance.");
  }
  throw SpecError("out_of_range", {{}, "angular_speed"},
                  "At time " + roughly(map.original_time(peaks.angular_speed.time).value) +
                      " the view turns so abruptly that rounding the path upsets it. Lower the tolerance, or "
                      "smooth the move there.");
}

Move move_of(const Track& track) {
  return {.knots = track.journey().knots(), .position = &track, .closed = track.curve().timeline().closed()};
}

Move move_of(const RotationTrack& track) {
  return {.knots = track.journey().knots(),
          .angular_speed = [&track](double time,
                                    Side side) { return glm::length(track.angular_velocity(time, side)); },
          .closed = track.curve().timeline().closed()};
}

}  // namespace

LimitFigures limit(const Move& move, const LimitOptions& options, const BuildMove& build) {
  // Slowing the whole move by more than this would not be the least change.
  constexpr double kMostStretch = 1.1;
  check(options);
  const MotionLimits& limits = options.limits;
  const double duration = move.knots.back() - move.knots.front();
  if (options.goal == LimitGoal::fastest || keeps_to(move, limits)) {
    const MovePeaks peaks = peaks_of(move);
    if (options.goal != LimitGoal::fastest || !is_held_back(peaks, limits))
      return {false, duration, duration, peaks};
  }

  check_tolerance(move, options.tolerance);
  const Retimer retimer(move, options);
  // Rounding and fitting may leave a small excess, which slowing the whole move mends. That changes the
  // rounding again, so the margin grows.
  double stretch = 1;
  for (double margin = 1e-5;; margin *= 4) {
    Retiming retiming = retimer.retiming(stretch);
    const TimeMap map = retiming.map;
    const MovePeaks peaks = peaks_of(build(std::move(retiming)));
    const double needed = stretch_needed(peaks, limits);
    if (needed <= 1) {
      const double reached = map.end() - map.start();
      return {true, reached, reached - stretch * retimer.cost_of_jerk_limit(), peaks};
    }
    stretch *= needed + margin;
    if (!(stretch <= kMostStretch)) refuse_excess(peaks, limits, map);
  }
}

FollowAccuracy accuracy_in_degrees(const LimitOptions& options) {
  // A cubic's velocity is off by about three times its error over its duration. So this share of the limit
  // leaves the angular speed within about a thousandth.
  constexpr double kShareOfLimit = 3e-4;
  return {{options.tolerance, options.most_keys},
          kShareOfLimit * options.limits.angular_speed / kRadiansPerDegree};
}

void keep_ends(TrackSpec& keys, const Span& original, bool closed) {
  keys.settings.before = original.before;
  keys.settings.after = original.after;
  keys.settings.closed = closed && keys.ends_as_it_starts();
}

LimitedTrack limit(const Track& track, const LimitOptions& options) {
  const Move move = move_of(track);
  LimitedTrack limited;
  TrackPtr compiled;
  limited.figures = limit(move, options, [&](Retiming retiming) {
    limited.keys = std::move(retiming.position);
    keep_ends(*limited.keys, track.span(), move.closed);
    compiled = compile_track(*limited.keys);
    const std::span<const double> breaks = compiled->curve().timeline().breaks();
    Move retimed{{breaks.begin(), breaks.end()}, compiled.get()};
    sort_unique(retimed.knots);
    return retimed;
  });
  return limited;
}

LimitedTrack limit(const RotationTrack& track, const LimitOptions& options) {
  Move move = move_of(track);
  const Follower rotation = follower_of(track, move.knots);
  move.others_hold = [&](double from, double to) { return holds(rotation, from, to); };
  LimitedTrack limited;
  RotationTrackPtr compiled;
  limited.figures = limit(move, options, [&](const Retiming& retiming) {
    limited.keys = follow(rotation, retiming.map, accuracy_in_degrees(options));
    keep_ends(*limited.keys, track.span(), move.closed);
    compiled = compile_rotation(*limited.keys);
    return move_of(*compiled);
  });
  return limited;
}

}  // namespace keyrail
