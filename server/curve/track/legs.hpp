#pragma once

#include <cstddef>
#include <vector>

#include "curve/spline/timeline.hpp"

namespace keyrail {

/// A part of a segment over which s moves smoothly one way, or not at all. A jump lies between two legs.
struct Leg {
  std::size_t segment = 0;
  double u0 = 0, u1 = 1;
  double s0 = 0, s1 = 1;

  /// 1 if s rises along the leg, else -1.
  [[nodiscard]] double heading() const { return s1 >= s0 ? 1 : -1; }
  /// The place in time at which the leg reaches s.
  [[nodiscard]] Cursor cursor_at(const Timeline& timeline, double s) const;
};

/// All of a timeline's legs, in order. Throws TooMuch if its eases make more than can be held.
std::vector<Leg> legs_of(const Timeline& timeline);

/// An ease's progress, with each derivative that is unbounded at u replaced by its mean over the nearest
/// millionth.
Jet bounded_progress(const Ease& ease, double u, Side side);

/// The times from `from` to `to`, both included, at which a motion may not be smooth, given those within its
/// span. Throws TooMuch past `most` of them.
std::vector<double> unroll_knots(const Span& span, std::span<const double> knots, double from, double to,
                                 std::size_t most);

/// Sorts, and drops repeats.
void sort_unique(std::vector<double>& times);

/// The most legs or knots that any one question may work through.
inline constexpr std::size_t kMostPieces = 8'000'000;

}  // namespace keyrail
