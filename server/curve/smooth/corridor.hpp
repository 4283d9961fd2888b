#pragma once

// The space in which a smoothed motion may move.

#include <optional>
#include <span>
#include <vector>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

/// A key of a smoothed motion. Its velocity is the same on both sides.
struct SmoothKey {
  double time = 0;
  Vector value;
  Vector velocity;
};

/// Keys with no jump between them.
struct Smoothed {
  std::vector<SmoothKey> keys;
  double max_error = 0;    ///< Bounds the distance from the corridor's centre line, in degrees for rotations.
  bool is_linear = false;  ///< The keys are joined by straight lines or slerps, not by cubics.
};

/// All values that are within a tolerance of a path, at each time. The path's times are called its samples.
/// Each of its pieces takes some time, and it may have small steps between them.
struct Corridor {
  BezierPath path;
  Metric metric = Metric::distance;
  double tolerance = 0;

  [[nodiscard]] std::size_t pieces() const { return path.segments(); }
  [[nodiscard]] double start() const { return path.times.front(); }
  [[nodiscard]] double end() const { return path.times.back(); }
  /// The tolerance as a distance between values. For rotations, that is between unit quaternions.
  [[nodiscard]] double radius() const;
  /// The path's value at a sample, in the middle of any step there. A quaternion has unit length.
  [[nodiscard]] Vector centre(std::size_t sample) const;
  /// The same at any time.
  [[nodiscard]] Vector centre_at(double time) const;
  /// How far the path jumps at a sample.
  [[nodiscard]] double step(std::size_t sample) const;
  /// The time that a sample stands for: half of the piece on each side.
  [[nodiscard]] double duration_around(std::size_t sample) const;
  /// The first sample at or after a time.
  [[nodiscard]] std::size_t sample_at(double time) const;

  /// The part between two times.
  [[nodiscard]] Corridor part(double from, double to) const;
  /// Adds samples at these ascending times, where there are none yet. The path keeps its shape.
  /// Returns whether any is new.
  bool add_samples(std::span<const double> times);
  /// The time in the middle of a piece.
  [[nodiscard]] double middle(std::size_t piece) const;

  /// For each pair of neighbouring keys, a bound on the distance of their cubic from the path, over all
  /// times. The keys must be on samples. A bound below `negligible` may be loose, up to that value.
  [[nodiscard]] std::vector<double> errors(std::span<const SmoothKey> keys, double negligible) const;
};

/// The corridor with enough samples to show the shape of its curved pieces.
Corridor with_curves_sampled(Corridor corridor);

}  // namespace keyrail
