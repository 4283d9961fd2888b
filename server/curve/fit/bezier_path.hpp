#pragma once

// Converts any motion to cubic Beziers whose parameter is linear in time, for a player that can evaluate
// nothing else.

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

using Controls = std::array<Vector, 4>;

Vector bezier_point(const Controls& controls, double u);
/// The parts before and after u, by de Casteljau's algorithm.
std::pair<Controls, Controls> split_bezier(const Controls& controls, double u);

/// Segment i runs from times[i] to times[i + 1]. The first or the last may have zero duration, and then holds
/// the outer value of a jump at the very start or end.
struct BezierPath {
  std::size_t dimension = 1;
  std::vector<double> times;
  std::vector<double> points;  ///< Four control points per segment.
  double max_error = 0;        ///< In the values' units; degrees for rotations.
  /// For each segment that fit_beziers() made, whether it departs from the motion by more than rounding.
  std::vector<bool> is_inexact{};

  [[nodiscard]] std::size_t segments() const { return times.size() - 1; }
  [[nodiscard]] Controls controls(std::size_t segment) const;
  /// Adds a segment that ends at `time`.
  void append(double time, const Controls& controls);
  /// Outside its times, the first or last value. The caller must normalise a quaternion.
  [[nodiscard]] Vector at(double time) const;
};

enum class Metric : std::uint8_t {
  distance,
  rotation,  ///< The values are quaternions of either sign, and errors are degrees.
  chord,     ///< Quaternions too, but errors are distances, so that a fit also stays near unit length.
};

/// A motion to approximate.
struct Signal {
  std::function<Vector(double time, Side side)> at;
  std::vector<double> knots;  ///< Its start, its end, and the times in between at which it may not be smooth.
  Metric metric = Metric::distance;
};

/// The largest error that is allowed, and a limit on the size of the result.
struct Accuracy {
  double tolerance = 1e-4;
  std::size_t most = kMostPieces;  ///< Segments or samples. Needing more throws TooMuch.
};

/// Covers each smooth stretch with Beziers, each nearly as long as the tolerance allows.
BezierPath fit_beziers(const Signal& signal, const Accuracy& accuracy);

/// A track's motion between two times, which may lie outside its span. The track must outlive the signal.
Signal signal_of(const Track& track, double from, double to);
Signal signal_of(const RotationTrack& track, double from, double to);

/// Beziers for the whole span. They are exact if the track is cubic in time.
BezierPath bezier_path(const Track& track, const Accuracy& accuracy);
BezierPath bezier_path(const RotationTrack& track, const Accuracy& accuracy);

}  // namespace keyrail
