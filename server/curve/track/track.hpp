#pragma once

#include <memory>
#include <span>

#include "curve/spline/curve.hpp"
#include "curve/track/geometry.hpp"
#include "curve/track/journey.hpp"

namespace keyrail {

/// Which way a path leads.
struct Heading {
  Vector direction;  ///< A unit vector; zero if the path goes nowhere.
  Vector rate;       ///< Its derivative by time.
};

/// A curve with its pacing: a number or a vector as a function of time. Immutable, so safe to share.
class Track {
 public:
  explicit Track(Curve curve, Pacing pacing = {});
  Track(const Track&) = delete;
  Track& operator=(const Track&) = delete;

  [[nodiscard]] const Curve& curve() const { return curve_; }
  [[nodiscard]] const Journey& journey() const { return journey_; }
  [[nodiscard]] const Span& span() const { return curve_.span(); }
  [[nodiscard]] std::size_t dimension() const { return curve_.dimension(); }
  [[nodiscard]] bool is_keyed() const { return journey_.pacing().kind == Pacing::Kind::keyed; }

  /// The value at any time, or its derivative by time of an order up to 3.
  [[nodiscard]] Vector at(double time, std::size_t order = 0, Side side = Side::leaving) const;
  /// Writes at(time, order) for each time, row after row. The order is at most 2.
  void sample(std::span<const double> times, std::size_t order, std::span<double> out) const;

  /// 1 / the radius of the path's bend; 0 at rest.
  [[nodiscard]] double curvature(double time) const;
  /// The path's own direction, which an overshoot or a ping-pong does not reverse. It is kept while the
  /// track stands still; before the first move, and after a cut, it is that of the move to come.
  [[nodiscard]] Heading heading(double time, Side side = Side::leaving) const;

 private:
  [[nodiscard]] Vector inside(double time, std::size_t order, Side side) const;
  [[nodiscard]] PathDerivatives paced_derivatives(const Stride& stride) const;
  [[nodiscard]] Vector resting_direction(double time, Side side) const;

  Curve curve_;
  Journey journey_;
};

using TrackPtr = std::shared_ptr<const Track>;

/// Throws SpecError.
TrackPtr compile_track(const TrackSpec& spec, Pacing pacing = {});

}  // namespace keyrail
