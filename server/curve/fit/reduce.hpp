#pragma once

// Key reduction: approximates any motion by a small number of Hermite keys.

#include <cstdint>
#include <functional>
#include <vector>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

enum class Tangents : std::uint8_t {
  smooth,  ///< A key's two tangents are equal, except at a corner that is too sharp to round off.
  broken,  ///< They may differ. That needs fewer keys, but lets the velocity jump at them.
};

inline constexpr auto kTangents =
    choices<Tangents>({{"smooth", Tangents::smooth}, {"broken", Tangents::broken}});

/// Called now and then with the fraction of a long job that is done, from 0 to 1. It may be empty.
using Progress = std::function<void(double share)>;

/// A Progress for one part of a job. It maps 0 to 1 onto the range from `from` to `to` of the whole.
Progress part_of(const Progress& whole, double from, double to);

struct ReduceOptions {
  Accuracy accuracy;
  Tangents tangents = Tangents::smooth;
  Progress progress;

  /// The accuracy to use when first converting a motion to Beziers. It leaves most of the tolerance for the
  /// reduction.
  [[nodiscard]] Accuracy source_accuracy() const { return {accuracy.tolerance / 32, 2 * accuracy.most}; }
};

/// A motion to reduce.
struct Motion {
  BezierPath path;
  Metric metric = Metric::distance;
  std::vector<double> cuts;  ///< Ascending. A jump at one of these times is kept, however small it is.
  /// Where an end is extrapolated linearly, the reduction keeps its velocity.
  Extrapolation before = Extrapolation::hold;
  Extrapolation after = Extrapolation::hold;
  bool closed = false;  ///< If so, the reduction keeps the velocity at both ends.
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

/// The first and the last value stay exact, as do the values on both sides of a jump. Where the path is
/// straight between its own times, new keys fall only on those times, so a baked path gets its keys on
/// frames. Throws TooMuch.
Reduction reduce(const Motion& motion, const ReduceOptions& options);

}  // namespace keyrail
