#pragma once

#include <cstddef>
#include <vector>

#include "curve/spline/timeline.hpp"

namespace keyrail {

/// A part of a segment over which s moves smoothly in one direction, or stands still. A segment with no ease
/// is one leg. An ease that turns back or jumps starts a new leg there.
struct Leg {
  std::size_t segment = 0;
  double u0 = 0, u1 = 1;
  double s0 = 0, s1 = 1;

  /// 1 if s rises along the leg, else -1.
  [[nodiscard]] double heading() const { return s1 >= s0 ? 1 : -1; }
  /// The place in time at which the leg reaches s.
  [[nodiscard]] Cursor cursor_at(const Timeline& timeline, double s) const;
};

/// All of a timeline's legs, in order. Throws TooMuch if its eases make more than kMostPieces.
std::vector<Leg> legs_of(const Timeline& timeline);

/// An ease's progress. Any derivative that is infinite at u is replaced by its mean over the nearest
/// millionth of the segment.
Jet bounded_progress(const Ease& ease, double u, Side side);

/// Repeats a motion's knots through its loops. `knots` are the times within the span at which it may not be
/// smooth. Returns all such times from `from` to `to`, including those two. Throws TooMuch if there are more
/// than `most`.
std::vector<double> unroll_knots(const Span& span, std::span<const double> knots, double from, double to,
                                 std::size_t most);

/// Sorts, and drops repeats.
void sort_unique(std::vector<double>& times);

/// The most legs or knots that one call may work through.
inline constexpr std::size_t kMostPieces = 8'000'000;

}  // namespace keyrail
