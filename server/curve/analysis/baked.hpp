#pragma once

// Baked frames are samples of a motion. The straight lines between them have no acceleration, and a corner at
// every frame, but the motion that was sampled has neither fault. These functions judge that motion.

#include <optional>
#include <span>
#include <vector>

#include "curve/analysis/frames.hpp"
#include "curve/math/peaks.hpp"

namespace keyrail {

/// A track's frames, at the times when they are played.
struct Frames {
  std::vector<FrameStep> steps;
  std::vector<FrameJump> cuts;  ///< Those that are not marked, in order.

  /// Moves each time to when a journey's pacing reaches it.
  void apply_pacing(const Journey& journey);
};

/// Whether keys are the frames of a bake or a recording: many, and close together. At under 8 frames per
/// second they must also be evenly spaced along a smooth motion, and joined by straight lines.
bool are_baked(std::span<const FrameStep> steps);

/// Both are empty unless the track's keys are baked frames.
std::optional<Frames> baked_frames(const Track& track);
std::optional<Frames> baked_frames(const RotationTrack& track);

/// The quantity, but 0 between the two frames of each cut. `cuts` must outlive the result.
Quantity outside_cuts(Quantity quantity, std::span<const FrameJump> cuts);

/// Noise in frames. Its sizes are in the frames' units.
struct Jitter {
  bool is_visible = false;
  double time = 0;  ///< Where it is worst.
  double size = 0;  ///< Its root mean square there.
  /// A corridor this wide round the frames has room for a motion without the noise.
  double tolerance = 0;
};

/// A sudden change of speed in the motion that frames sample.
struct SpeedJump {
  double time = 0;
  double before = 0;
  double after = 0;
  double interval = 0;  ///< Between the frames there.
};

/// The motion that frames sample. Nothing is measured across a cut, marked or not.
class SampledMotion {
 public:
  SampledMotion(std::span<const FrameStep> steps, std::span<const FrameJump> cuts);

  /// The largest derivative of an order from 1 to 3, by differences of neighbouring frames. It is 0 unless
  /// straight lines join them, since a spline has derivatives of its own.
  [[nodiscard]] Peak peak(std::size_t order) const;
  /// Noise smaller than `least` is never visible.
  [[nodiscard]] Jitter jitter(double least) const;
  [[nodiscard]] std::vector<SpeedJump> speed_jumps() const;

  struct Frame {
    double time = 0;
    Vector value;  ///< Relative to the first frame of its run.
  };
  /// Frames with no cut between them.
  using Run = std::vector<Frame>;

 private:
  std::vector<Run> runs_;
  double interval_ = 0;  ///< The median time between frames.
  bool is_straight_ = false;
};

}  // namespace keyrail
