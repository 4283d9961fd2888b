#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "curve/track/leg_table.hpp"

namespace keyrail {

/// A point on a path: a leg, and the parameter of that leg's segment.
struct PathPoint {
  std::size_t leg = 0;
  double s = 0;
};

using Spot = PathPoint;  ///< Its name in version 0.1.

using SpeedOfSegment = std::function<SegmentSpeed(std::size_t segment)>;

/// Converts between points on a path and distances along it. A jump has no length.
/// The constructor measures the length of every leg. A leg's table, which turns distances into points, is
/// built when it is first needed.
class ArcLength {
 public:
  /// The timeline must outlive this. Throws TooMuch, also if the length overflows.
  ArcLength(const Timeline& timeline, SpeedOfSegment speed);
  ~ArcLength();
  ArcLength(const ArcLength&) = delete;
  ArcLength& operator=(const ArcLength&) = delete;

  [[nodiscard]] double total() const { return starts().back(); }
  [[nodiscard]] std::span<const Leg> legs() const { return legs_; }
  /// The distance at which each leg starts, and then the total.
  [[nodiscard]] std::span<const double> starts() const { return index_.ends(); }
  [[nodiscard]] double length(std::size_t leg) const { return starts()[leg + 1] - starts()[leg]; }
  [[nodiscard]] SegmentSpeed speed(std::size_t segment) const { return speed_(segment); }

  /// How many legs still lack their table. Building one takes some microseconds.
  [[nodiscard]] std::size_t uninverted() const { return uninverted_.load(std::memory_order_relaxed); }

  /// Builds every leg's table now, so that no later call has to. Throws TooMuch.
  void prepare() const;

  [[nodiscard]] PathPoint point_at(const Cursor& cursor) const;
  [[nodiscard]] double distance(const PathPoint& point) const;

  /// The point at a distance along the path, which must have some length. The point is never on a leg of no
  /// length. A distance within `slack` of a leg's end snaps to that end, and `side` then chooses between the
  /// two legs that meet there.
  [[nodiscard]] PathPoint point_at(double distance, Side side, double slack = 0) const {
    // The brackets round min and max keep windows.h's macros of those names from expanding.
    const double probe =
        side == Side::leaving ? (std::max)(distance, 0.0) + slack : (std::min)(distance, total()) - slack;
    const bool forward = side == Side::leaving ? probe < total() : probe <= 0;
    const std::size_t leg =
        forward ? index_.find((std::max)(probe, 0.0)) : index_.find_ending((std::min)(probe, total()));
    const Leg& part = legs_[leg];
    const double along = distance - starts()[leg];
    if (along <= slack) return {leg, part.s0};
    if (starts()[leg + 1] - distance <= slack) return {leg, part.s1};
    return {leg, std::clamp(table(leg).parameter(along), (std::min)(part.s0, part.s1),
                            (std::max)(part.s0, part.s1))};
  }

  /// Writes point_at(distance, Side::leaving, slack) for each distance. It overwrites `distances`.
  /// Throws std::invalid_argument if `out` is too short.
  void points_at(std::span<double> distances, double slack, std::span<PathPoint> out) const;

  /// Distances that follow one another in a list, and lie in one leg.
  struct LegRun {
    std::size_t leg = 0;
    std::size_t count = 0;
  };
  /// The run that `distances` starts with, in which point_at() snaps to no end for any slack up to `slack`.
  /// It may be empty. Each of its distances is replaced with the parameter of its point.
  [[nodiscard]] LegRun first_run(std::span<double> distances, double slack) const;

  // Their names in version 0.1.
  [[nodiscard]] PathPoint spot(const Cursor& cursor) const { return point_at(cursor); }
  [[nodiscard]] PathPoint spot(double distance, Side side, double slack = 0) const {
    return point_at(distance, side, slack);
  }
  void spots(std::span<double> distances, double slack, std::span<PathPoint> out) const {
    points_at(distances, slack, out);
  }

 private:
  [[nodiscard]] const LegTable& table(std::size_t leg) const {
    const LegTable* known = tables_[leg].load(std::memory_order_acquire);
    return known != nullptr ? *known : invert(leg);
  }
  [[nodiscard]] const LegTable& invert(std::size_t leg) const;

  const Timeline* timeline_;
  SpeedOfSegment speed_;
  std::vector<Leg> legs_;
  IntervalIndex index_;
  mutable std::vector<std::atomic<const LegTable*>> tables_;
  mutable std::atomic<std::size_t> uninverted_{0};
};

}  // namespace keyrail
