#pragma once

#include <functional>
#include <memory>
#include <span>

#include "curve/spline/curve.hpp"
#include "curve/track/geometry.hpp"
#include "curve/track/journey.hpp"

namespace keyrail {

/// The direction of a path at one time.
struct Heading {
  Vector direction;  ///< A unit vector; zero if the path goes nowhere.
  Vector rate;       ///< Its derivative with respect to time.
};

/// A value (order 0) at any time, or one of its first three derivatives.
using Formula = std::function<Vector(double time, std::size_t order, Side side)>;

/// A curve with its pacing: a number or a vector as a function of time. Immutable, so safe to share.
class Track {
 public:
  explicit Track(Curve curve, Pacing pacing = {});
  /// For a motion that no `before` and `after` describe. `beyond` gives it outside the curve's span.
  Track(Curve curve, Pacing pacing, Formula beyond);
  Track(const Track&) = delete;
  Track& operator=(const Track&) = delete;

  [[nodiscard]] const Curve& curve() const { return curve_; }
  [[nodiscard]] const Journey& journey() const { return journey_; }
  [[nodiscard]] const Span& span() const { return curve_.span(); }
  [[nodiscard]] std::size_t dimension() const { return curve_.dimension(); }
  [[nodiscard]] bool is_keyed() const { return journey_.pacing().kind == Pacing::Kind::keyed; }

  /// The value at any time (order 0), or its velocity, acceleration or jerk (1 to 3). A higher order throws
  /// std::invalid_argument.
  [[nodiscard]] Vector at(double time, std::size_t order = 0, Side side = Side::leaving) const;
  /// Writes at(time, order) for each time, one row of dimension() numbers after another.
  /// Throws std::invalid_argument if the order is above 3, or `out` is too short.
  void sample(std::span<const double> times, std::size_t order, std::span<double> out) const;

  /// Does now all the set-up that would otherwise happen on first use: measuring the path, and building the
  /// tables that pacing and distances need. It changes no result. Throws TooMuch.
  void prepare() const;

  /// 1 / the radius of the path's bend; 0 at rest.
  [[nodiscard]] double curvature(double time) const;
  /// The path's own direction, which an overshoot or a ping-pong does not reverse. While the track stands
  /// still it keeps its last direction. Before the first move, and after a cut, it has the direction of the
  /// next move.
  [[nodiscard]] Heading heading(double time, Side side = Side::leaving) const;
  /// Only the direction of heading(), which is much quicker.
  [[nodiscard]] Vector direction(double time, Side side = Side::leaving) const;
  /// Writes direction(time) for each time. Throws std::invalid_argument if `out` is too short.
  void sample_directions(std::span<const double> times, std::span<double> out) const;

 private:
  struct ShapePoint {
    std::size_t segment;
    double s;
    Side side;
  };

  /// Where on the curve the track is, at a time within the span.
  [[nodiscard]] ShapePoint shape_point(double time, Side side) const;
  [[nodiscard]] bool is_beyond(double time) const { return beyond_ && !span().contains(time); }
  [[nodiscard]] Vector inside(double time, std::size_t order, Side side) const;
  [[nodiscard]] PathDerivatives paced_derivatives(const Stride& stride) const;
  [[nodiscard]] Vector resting_direction(double time, Side side) const;

  Curve curve_;
  Journey journey_;
  Formula beyond_;
};

using TrackPtr = std::shared_ptr<const Track>;

/// Throws SpecError.
TrackPtr compile_track(const TrackSpec& spec, Pacing pacing = {});

}  // namespace keyrail
