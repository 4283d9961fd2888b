#pragma once

// A spline as USD's Ts library has it. Times are time codes, and slopes are per time code.

#include <cstdint>
#include <optional>
#include <vector>

#include "curve/spline/span.hpp"
#include "format/usda/stage.hpp"

namespace keyrail::usda {

struct Tangent {
  double width = 0;
  double slope = 0;
  bool is_automatic = false;  ///< The algorithm autoEase computes it.
};

/// What follows a knot.
enum class Blend : std::uint8_t { none, held, linear, curve };

struct Knot {
  double time = 0;
  double pre_value = 0;  ///< Differs from `value` where the spline jumps.
  double value = 0;
  Tangent pre;
  Tangent post;
  Blend blend = Blend::held;
};

/// What a spline does beyond one of its ends.
struct Beyond {
  Extrapolation mode = Extrapolation::hold;
  bool is_blocked = false;
  std::optional<double> slope;     ///< For a linear one that does not take the end's own.
  std::optional<double> boundary;  ///< A loop repeats only the knots from this time to that end.
};

/// Repeats the knots from `start` to `end`, in place of those that the copies cover.
struct InnerLoop {
  double start = 0;
  double end = 0;
  double copies_before = 0;
  double copies_after = 0;
  double value_offset = 0;  ///< Of each copy from the one before.
};

struct Spline {
  bool is_hermite = false;  ///< If so, each tangent is a third as wide as its segment.
  Beyond before;
  Beyond after;
  InnerLoop loop;
  std::vector<Knot> knots;  ///< In order of time, and no two at the same.
};

/// Reads `{ ... }`. Throws a Problem.
Spline parse_spline(const Stage& stage, std::string_view text);

}  // namespace keyrail::usda
