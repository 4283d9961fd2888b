#pragma once

// What a move must keep to, and a move as the retiming sees it.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "curve/fit/reduce.hpp"
#include "curve/math/peaks.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// Each is positive. The first three bound the lengths of vectors, in the path's units and seconds.
struct MotionLimits {
  double speed = kNoLimit;
  double acceleration = kNoLimit;
  double jerk = kNoLimit;
  double angular_speed = kNoLimit;  ///< Radians per second.

  [[nodiscard]] bool limit_position() const { return speed < kNoLimit || forbid_speed_jumps(); }
  [[nodiscard]] bool forbid_speed_jumps() const { return acceleration < kNoLimit || jerk < kNoLimit; }
};

enum class LimitGoal : std::uint8_t {
  least_change,  ///< Slow down only where a limit needs it, and be nowhere faster than before.
  fastest,       ///< Be as quick as the limits allow.
};

struct LimitOptions {
  MotionLimits limits;
  LimitGoal goal = LimitGoal::least_change;
  double tolerance = 1e-3;            ///< How far the path may be rounded. Degrees for angles.
  std::size_t most_keys = 1'000'000;  ///< In one track. Needing more throws TooMuch.
  Progress progress;
};

/// A track or a camera to retime. What it refers to must outlive it.
struct Move {
  /// From the start to the end: the times between which everything is smooth.
  std::vector<double> knots;
  const Track* position = nullptr;  ///< Null for a rotation track.
  Quantity angular_speed;           ///< Empty if nothing turns.
  /// Whether everything but the position has one value from just before `from` to just after `to`. Empty if
  /// there is only the position.
  std::function<bool(double from, double to)> others_hold;
  bool closed = false;  ///< The end meets the start, so the move need not rest there.
};

}  // namespace keyrail
