#pragma once

#include <algorithm>
#include <atomic>
#include <functional>
#include <span>
#include <vector>

#include "curve/track/leg_table.hpp"

namespace keyrail {

/// A place on a path.
struct PathPoint {
  std::size_t leg = 0;
  double s = 0;
};

using SpeedOfSegment = std::function<SegmentSpeed(std::size_t segment)>;

/// Distance along a path, and the way back from it. A jump has no length.
/// The legs' lengths are measured at once; each leg is inverted when it is first visited.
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

  /// How many legs with length have yet to be visited, each of which will take some microseconds.
  [[nodiscard]] std::size_t uninverted() const { return uninverted_.load(std::memory_order_relaxed); }

  [[nodiscard]] PathPoint spot(const Cursor& cursor) const;
  [[nodiscard]] double distance(const PathPoint& spot) const;

  /// The place at a distance, on a leg that has length; the path must have some. Within `slack` of a leg's
  /// end it is that end, and `side` chooses between the legs that meet there.
  [[nodiscard]] PathPoint spot(double distance, Side side, double slack = 0) const {
    const double probe =
        side == Side::leaving ? std::max(distance, 0.0) + slack : std::min(distance, total()) - slack;
    const bool forward = side == Side::leaving ? probe < total() : probe <= 0;
    const std::size_t leg =
        forward ? index_.find(std::max(probe, 0.0)) : index_.find_ending(std::min(probe, total()));
    const Leg& part = legs_[leg];
    const double along = distance - starts()[leg];
    if (along <= slack) return {leg, part.s0};
    if (starts()[leg + 1] - distance <= slack) return {leg, part.s1};
    return {leg,
            std::clamp(table(leg).parameter(along), std::min(part.s0, part.s1), std::max(part.s0, part.s1))};
  }

  /// Writes spot(distance, Side::leaving, slack) for each distance, and scribbles on the distances.
  void spots(std::span<double> distances, double slack, std::span<PathPoint> out) const;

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
