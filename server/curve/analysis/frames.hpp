#pragma once

// Keys seen as the frames of a recording or a bake.

#include <cstddef>
#include <vector>

#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

/// The change from one key to the next, on the keys' own timing.
struct FrameStep {
  double from = 0;  ///< The time of the earlier key.
  double to = 0;
  /// The later value minus the earlier. For a rotation, a rotation vector in degrees about the world's axes.
  Vector change;
  bool is_straight = false;   ///< Whether the track goes from one to the other at a steady velocity.
  bool ends_in_jump = false;  ///< Whether it jumps at the later key, as it does at a cut or a step.
};

/// One step for each pair of neighbouring keys. A free-form curve has none.
std::vector<FrameStep> frame_steps(const Track& track);
std::vector<FrameStep> frame_steps(const RotationTrack& track);

/// Two neighbouring frames that seem to belong to different shots.
struct FrameJump {
  double from = 0;  ///< The time of the earlier frame, on the keys' own timing.
  double to = 0;
  double size = 0;  ///< In the track's units; degrees for a rotation.
};

/// The steps that are far larger than those around them, but that the track interpolates across. In order.
std::vector<FrameJump> unmarked_cuts(std::vector<FrameStep> steps);
inline std::vector<FrameJump> unmarked_cuts(const Track& track) { return unmarked_cuts(frame_steps(track)); }
inline std::vector<FrameJump> unmarked_cuts(const RotationTrack& track) {
  return unmarked_cuts(frame_steps(track));
}

/// The times of the start, of each joint and of the end, on the keys' own timing.
std::vector<double> key_times(const Timeline& timeline);

}  // namespace keyrail
