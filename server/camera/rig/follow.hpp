#pragma once

// A point that follows a subject's track, to place a camera or to aim it.

#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

/// The goal is subject(t + ahead) + offset.
struct Follow {
  TrackPtr subject;  ///< Of three components.
  Vec3 offset{0};
  RotationTrackPtr turn_with;  ///< Turns the offset. It too is read at t + ahead.
  double ahead = 0;            ///< Seconds.
  /// The seconds in which 99% of a gap to the goal closes, from the subject's first time on. 0 is no lag.
  double damping = 0;

  /// Whether it is only the subject's curve in another place, which then holds and repeats as the subject
  /// does.
  [[nodiscard]] bool is_rigid() const { return !turn_with && ahead == 0 && damping == 0; }
};

/// The motion at any time, within a few billionths of its size. The track's curve covers `span`, which must
/// include the subject's. Throws SpecError, whose field names a member of Follow, or TooMuch.
TrackPtr compile_follow(const Follow& follow, const Span& span);

}  // namespace keyrail
