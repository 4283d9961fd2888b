#pragma once

// Any motion as cubic Beziers that are linear in time, for a player that knows nothing else.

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

/// Segment i runs from times[i] to times[i + 1]. The first or the last may take no time, and then holds the
/// value on the outer side of a jump.
struct BezierPath {
  std::size_t dimension = 1;
  std::vector<double> times;
  std::vector<double> points;  ///< Four rows a segment.
  double max_error = 0;        ///< In the values' units; degrees for rotations.

  [[nodiscard]] std::size_t segments() const { return times.size() - 1; }
  [[nodiscard]] Controls controls(std::size_t segment) const;
  /// Adds a segment that ends at `time`.
  void append(double time, const Controls& controls);
  /// Holds its ends outside. A rotation is still to be normalised.
  [[nodiscard]] Vector at(double time) const;
};

enum class Metric : std::uint8_t {
  distance,
  rotation,  ///< The values are quaternions of either sign, and errors are degrees.
  chord,     ///< The same values, but errors are distances, so that a fit also stays near unit length.
};

/// Something to approximate.
struct Signal {
  std::function<Vector(double time, Side side)> at;
  std::vector<double> knots;  ///< From its start to its end: the times between which it is smooth.
  Metric metric = Metric::distance;
};

/// How close, and with how much at most.
struct Accuracy {
  double tolerance = 1e-4;
  std::size_t most = kMostPieces;  ///< Segments or samples. Needing more throws TooMuch.
};

/// Halves each smooth stretch until the cubic through four of its points is near enough.
BezierPath fit_beziers(const Signal& signal, const Accuracy& accuracy);

/// A motion from one time to another, which may lie outside its span. It must outlive the signal.
Signal signal_of(const Track& track, double from, double to);
Signal signal_of(const RotationTrack& track, double from, double to);

/// The whole span: exact where the track is cubic in time.
BezierPath bezier_path(const Track& track, const Accuracy& accuracy);
BezierPath bezier_path(const RotationTrack& track, const Accuracy& accuracy);

}  // namespace keyrail
