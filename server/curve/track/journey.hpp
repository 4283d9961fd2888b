#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "curve/base/lazy.hpp"
#include "curve/spline/curve.hpp"
#include "curve/track/arc_length.hpp"

namespace keyrail {

/// How distance follows time. The path and the time span stay as they are.
struct Pacing {
  enum class Kind : std::uint8_t {
    keyed,     ///< As the keys have it.
    constant,  ///< One speed throughout.
    smooth,    ///< Keys stay on time, and speed never jumps.
    eased,     ///< The share of distance follows `ease`, clamped to [0, 1].
  };
  Kind kind = Kind::keyed;
  EasePtr ease;

  /// Whether keys are reached at other times than their own.
  [[nodiscard]] bool moves_keys() const { return kind == Kind::constant || kind == Kind::eased; }
};

/// Where a paced motion is.
struct Stride {
  PathPoint spot;
  Jet distance;  ///< By time.
  Side side;     ///< Along the path, which is the other side while the pacing runs backwards.
};

/// Ties time to distance for any path on a timeline, under any pacing. Safe to share between threads.
class Journey {
 public:
  /// The timeline must outlive this.
  Journey(const Timeline& timeline, SpeedOfSegment speed, Pacing pacing);

  [[nodiscard]] const Timeline& timeline() const { return *timeline_; }
  [[nodiscard]] const Span& span() const { return timeline_->span(); }
  [[nodiscard]] const Pacing& pacing() const { return pacing_; }
  /// Measures the path on first use.
  [[nodiscard]] const ArcLength& arcs() const { return measured().arcs; }
  [[nodiscard]] bool is_measured() const { return measured_.ready(); }
  [[nodiscard]] double length() const { return arcs().total(); }

  /// For a time within the span. Empty where the keys' own timing holds: with no pacing, or no distance to
  /// pace.
  [[nodiscard]] std::optional<Stride> stride(double time, Side side) const;
  static constexpr std::size_t kPointBlock = 256;
  /// Under constant pacing on a path with length: stride(time).spot for up to kPointBlock times, held within
  /// the span.
  void constant_speed_points(std::span<const double> times, std::span<PathPoint> out) const;
  /// For a time within the span, with or without pacing.
  [[nodiscard]] PathPoint spot(double time, Side side) const;

  /// Distance along the path at any time. It goes on growing through loops, and is negative before the start.
  [[nodiscard]] double distance_at(double time) const;
  /// A time at which the motion is at that distance. Beyond a held end, the time of that end.
  [[nodiscard]] double time_at(double distance) const;
  /// The first time at which the motion is at a place.
  [[nodiscard]] double time_at(const PathPoint& spot) const;

  /// When the keys' own timing would be where the motion is at `time`, with its first derivative.
  [[nodiscard]] Jet keyed_time(double time, Side side) const;
  /// The first time at which the motion is where the keys' own timing is at `keyed`.
  [[nodiscard]] double paced_time(double keyed) const;
  /// Every such time for each of `keyed`, in order.
  [[nodiscard]] std::vector<double> paced_times(std::span<const double> keyed) const;

  /// The times, from start to end, between which the motion and its direction are smooth.
  [[nodiscard]] std::vector<double> knots() const;

 private:
  struct Measured {
    ArcLength arcs;
    Curve smooth;  ///< Distance by time, under smooth pacing.
    Measured(const Timeline& timeline, const SpeedOfSegment& speed, Pacing::Kind kind);
  };

  [[nodiscard]] const Measured& measured() const;
  [[nodiscard]] bool is_paced() const { return pacing_.kind != Pacing::Kind::keyed && length() > 0; }
  [[nodiscard]] std::optional<Stride> smooth_stride(double time, Side side) const;
  [[nodiscard]] double keyed_time_at(const PathPoint& spot) const;
  [[nodiscard]] double keyed_distance(double time) const;
  /// Under pacing: every time within the span at which the motion passes a distance, in order.
  [[nodiscard]] std::vector<double> passings(double distance) const;
  [[nodiscard]] double end_speed(Side end) const;

  const Timeline* timeline_;
  SpeedOfSegment speed_;
  Pacing pacing_;
  Lazy<Measured> measured_;
};

}  // namespace keyrail
