#pragma once

// Any motion as few Hermite keys.

#include <cstdint>
#include <functional>
#include <vector>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

enum class Tangents : std::uint8_t {
  smooth,  ///< A key's two tangents are one, except at a corner that is too sharp to round off.
  broken,  ///< Each is free, which needs fewer keys but lets the velocity jump at them.
};

inline constexpr auto kTangents =
    choices<Tangents>({{"smooth", Tangents::smooth}, {"broken", Tangents::broken}});

/// Hears now and then what share of a long job is done, from 0 to 1. It may be empty.
using Progress = std::function<void(double share)>;

/// For a part of a job, which takes it from one share to another.
Progress part_of(const Progress& whole, double from, double to);

struct ReduceOptions {
  Accuracy accuracy;
  Tangents tangents = Tangents::smooth;
  Progress progress;

  /// How well a motion must be known as Beziers to leave most of the tolerance for reducing it.
  [[nodiscard]] Accuracy source_accuracy() const { return {accuracy.tolerance / 32, 2 * accuracy.most}; }
};

/// A motion to reduce.
struct Motion {
  BezierPath path;
  Metric metric = Metric::distance;
  std::vector<double> cuts;  ///< Ascending. A jump at one of these times is kept, however small it is.
  Extrapolation before = Extrapolation::hold;  ///< An end that goes on in a straight line keeps its velocity.
  Extrapolation after = Extrapolation::hold;
  bool closed = false;  ///< So do both ends of a closed motion.
};

/// The motion of `path`, with the cuts and the ends of the journey that it was made from.
Motion motion_of(BezierPath path, Metric metric, const Journey& journey);

/// Like bezier_path(), but slerps are converted in closed form, which is many times faster.
BezierPath rotation_beziers(const RotationTrack& track, const Accuracy& accuracy);

/// Whether each segment of the track holds still, or turns steadily about one axis, the short way.
bool is_all_slerps(const RotationTrack& track);

struct Reduction {
  TrackSpec spec;
  double max_error = 0;  ///< Bounds the error at every time of the span. Degrees for rotations.
};

/// The first and the last value stay exact, as do those on both sides of a jump. Keys fall on the path's own
/// times where it is straight between them, so on frames if it is baked. Throws TooMuch.
Reduction reduce(const Motion& motion, const ReduceOptions& options);

}  // namespace keyrail
