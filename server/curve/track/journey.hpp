#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "curve/base/lazy.hpp"
#include "curve/spline/curve.hpp"
#include "curve/track/arc_length.hpp"

namespace keyrail {

/// How distance along the path grows with time. Pacing changes neither the path nor the time span.
struct Pacing {
  enum class Kind : std::uint8_t {
    keyed,     ///< The timing that the keys give.
    constant,  ///< One speed throughout.
    smooth,    ///< Keys stay on time, and speed never jumps.
    eased,     ///< The fraction of the path covered follows `ease`, clamped to [0, 1].
  };
  Kind kind = Kind::keyed;
  EasePtr ease;

  /// Whether keys are reached at other times than their own.
  [[nodiscard]] bool moves_keys() const { return kind == Kind::constant || kind == Kind::eased; }
};

/// The state of a paced motion at one time.
struct Stride {
  PathPoint spot;  ///< Where it is.
  Jet distance;    ///< Distance along the path, with its derivatives with respect to time.
  Side side;  ///< The side along the path. It is opposite to the side in time while pacing runs backwards.
};

/// Converts between time and distance for any path on a timeline, under any pacing. Safe to share between
/// threads.
/// "Keyed time" below is time on the keys' own timing, before pacing.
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
  /// Measures the path and builds all of its tables now, so that no later call has to. Throws TooMuch.
  void prepare() const { arcs().prepare(); }
  [[nodiscard]] bool is_prepared() const { return is_measured() && arcs().uninverted() == 0; }

  /// `time` must be within the span. Empty where the keys' own timing applies: when there is no pacing, or no
  /// distance to pace.
  [[nodiscard]] std::optional<Stride> stride(double time, Side side) const;
  /// A good number of times to give constant_speed_points() at once.
  static constexpr std::size_t kPointBlock = 256;
  /// Writes stride(time).spot for each time, clamped to the span. The pacing must be constant, and the path
  /// must have some length. Throws std::invalid_argument if `out` is too short.
  void constant_speed_points(std::span<const double> times, std::span<PathPoint> out) const;
  /// Writes a row for each of the parameters `s` of one segment. There are at most kBlockRows.
  using RunWriter = std::function<void(std::size_t segment, std::span<const double> s, double* rows)>;
  /// Samples in bulk, with or without pacing. It finds the runs of times that lie in one segment, and has
  /// `write` make their rows, which are `width` numbers wide. A time that needs more care, such as one
  /// outside the span, gets a gap (see rows.hpp). Throws std::invalid_argument if `out` is too short.
  void sample_runs(std::span<const double> times, std::size_t width, std::span<double> out,
                   const RunWriter& write) const;
  /// Writes keyed_time(time, Side::leaving).value for each time. It throws as sample_runs() does.
  void sample_keyed_times(std::span<const double> times, std::span<double> out) const;
  /// Where the motion is, with or without pacing. `time` must be within the span.
  [[nodiscard]] PathPoint point_at(double time, Side side) const;

  /// Distance along the path at any time. It goes on growing through loops, and is negative before the start.
  [[nodiscard]] double distance_at(double time) const;
  /// A time at which the motion is at that distance. Beyond a held end, the time of that end.
  [[nodiscard]] double time_at(double distance) const;
  /// The first time at which the motion is at a point.
  [[nodiscard]] double time_at(const PathPoint& point) const;

  /// The keyed time of the point that the paced motion reaches at `time`, with its first derivative.
  [[nodiscard]] Jet keyed_time(double time, Side side) const;
  /// The inverse: the first time at which the paced motion reaches the point whose keyed time is `keyed`.
  [[nodiscard]] double paced_time(double keyed) const;
  /// All the times at which it reaches any of those points, in order. An ease that turns back passes a point
  /// more than once.
  [[nodiscard]] std::vector<double> paced_times(std::span<const double> keyed) const;

  /// The times, from start to end, between which the motion and its direction are smooth.
  [[nodiscard]] std::vector<double> knots() const;

  // Their names in version 0.1.
  static constexpr std::size_t kSpotBlock = kPointBlock;
  void constant_spots(std::span<const double> times, std::span<PathPoint> out) const {
    constant_speed_points(times, out);
  }
  [[nodiscard]] PathPoint spot(double time, Side side) const { return point_at(time, side); }

 private:
  struct Measured {
    ArcLength arcs;
    Curve smooth;  ///< Distance as a function of time, under smooth pacing.
    Measured(const Timeline& timeline, const SpeedOfSegment& speed, Pacing::Kind kind);
  };

  [[nodiscard]] const Measured& measured() const;
  [[nodiscard]] bool is_paced() const { return pacing_.kind != Pacing::Kind::keyed && length() > 0; }
  [[nodiscard]] std::optional<Stride> smooth_stride(double time, Side side) const;
  /// How far rounding alone can move a distance that was computed from a time, at that speed.
  [[nodiscard]] double slack(double speed) const;
  /// Under pacing: writes stride(time).distance.value for each time, or a gap.
  void write_distances(std::span<const double> times, std::span<double> out) const;
  /// sample_runs() under pacing. `write` is given a leg in place of a segment.
  void sample_legs(std::span<const double> times, std::size_t width, std::span<double> out,
                   const RunWriter& write) const;
  [[nodiscard]] double keyed_time_at(const PathPoint& point) const;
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
