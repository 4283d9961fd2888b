#pragma once

// The spline that a retimed position is: a cubic B-spline with a knot at the time of each of a row of points.

#include <array>
#include <cstddef>
#include <span>
#include <vector>

namespace keyrail {

/// Points on a path, as the steps from each to the next. Interval k runs from point k to point k + 1.
struct Chords {
  std::size_t dimension = 1;
  std::vector<double> steps;  ///< A row for each interval. There are at least eight.
  bool cyclic = false;        ///< If not, the spline starts and ends with no velocity and no acceleration.

  [[nodiscard]] std::size_t intervals() const { return steps.size() / dimension; }
};

/// The control points of the spline and of its derivatives, for given durations of the intervals.
///
/// Each control point is the blossom of the parabola through three neighbouring points at their times
/// (a quasi-interpolant: de Boor and Fix 1973). So the spline is C2, follows any steady acceleration exactly,
/// misses the points only by their fourth differences, and each part depends on five durations at most.
/// Velocity stays within the hull of its control points, acceleration is straight from knot to knot, and jerk
/// is constant in each interval. So bounding these rows bounds the motion at every time.
class TimedPoints {
 public:
  /// A number with its derivatives by the durations of `Count` neighbouring intervals.
  template <std::size_t Count>
  using Slopes = std::array<double, Count>;

  /// The chords must outlive this.
  explicit TimedPoints(const Chords& chords) : chords_(&chords) {}

  void set_durations(std::span<const double> durations);
  /// Makes the slopes below valid for the durations that were set last.
  void differentiate();

  /// The middle control point of the velocity in interval k.
  [[nodiscard]] std::span<const double> velocity(std::size_t k) const { return row(velocities_, k); }
  /// At point k.
  [[nodiscard]] std::span<const double> acceleration(std::size_t k) const { return row(accelerations_, k); }
  /// In interval k.
  [[nodiscard]] std::span<const double> jerk(std::size_t k) const { return row(jerks_, k); }

  /// By the durations from k - 1 on.
  [[nodiscard]] const Slopes<3>& velocity_slopes(std::size_t k, std::size_t c) const {
    return velocity_slopes_[cell(k, c)];
  }
  /// By the durations from k - 2 on.
  [[nodiscard]] const Slopes<4>& acceleration_slopes(std::size_t k, std::size_t c) const {
    return acceleration_slopes_[cell(k, c)];
  }
  /// By the durations from k - 2 on.
  [[nodiscard]] Slopes<5> jerk_slopes(std::size_t k, std::size_t c) const {
    const Slopes<4>& from = acceleration_slopes(k, c);
    const Slopes<4>& to = acceleration_slopes(k + 1, c);
    const double rate = 1 / durations_[k + kMargin];
    return {-from[0] * rate, (to[0] - from[1]) * rate, (to[1] - from[2] - jerks_[cell(k, c)]) * rate,
            (to[2] - from[3]) * rate, to[3] * rate};
  }

  /// Component c of the spline's velocity at the time of point k.
  [[nodiscard]] double knot_velocity(std::size_t k, std::size_t c) const;
  /// Component c of the spline at the time of point k, minus the point.
  [[nodiscard]] double miss(std::size_t k, std::size_t c) const;

 private:
  /// Every array has this many more rows at each end: copies from the other end, or a rest.
  static constexpr std::size_t kMargin = 2;

  [[nodiscard]] std::size_t cell(std::size_t k, std::size_t c) const {
    return (k + kMargin) * chords_->dimension + c;
  }
  [[nodiscard]] std::span<const double> row(const std::vector<double>& rows, std::size_t k) const {
    return {rows.data() + cell(k, 0), chords_->dimension};
  }
  /// Whether the control point of that row is held at an open end.
  [[nodiscard]] bool is_pinned(std::size_t row) const;
  void copy_steps();

  const Chords* chords_;
  std::vector<double> durations_;
  std::vector<double> steps_;
  std::vector<double> offsets_;  ///< Each control point minus its point.
  std::vector<double> velocities_;
  std::vector<double> accelerations_;
  std::vector<double> jerks_;
  std::vector<Slopes<2>> offset_slopes_;
  std::vector<Slopes<3>> velocity_slopes_;
  std::vector<Slopes<4>> acceleration_slopes_;
};

}  // namespace keyrail
