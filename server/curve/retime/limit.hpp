#pragma once

// The same path from the same start time, retimed to keep to limits on speed, acceleration, jerk and angular
// speed. The contract is that of Roberts and Hanrahan (2016); docs/limit.md has the method.

#include <functional>
#include <optional>

#include "curve/retime/follow.hpp"
#include "curve/retime/move_peaks.hpp"
#include "curve/retime/retimer.hpp"

namespace keyrail {

/// What a retiming reached.
struct LimitFigures {
  bool is_changed = false;  ///< False if the move kept to the limits already, or nothing moves.
  double duration = 0;
  double duration_without_jerk_limit = 0;  ///< A lower bound on the duration.
  MovePeaks peaks;
};

struct LimitedTrack {
  std::optional<TrackSpec> keys;  ///< Hermite keys; quaternions for a rotation. Empty if it is unchanged.
  LimitFigures figures;
};

// These throw TooMuch, and SpecError, whose field is the option at fault.

LimitedTrack limit(const Track& track, const LimitOptions& options);
LimitedTrack limit(const RotationTrack& track, const LimitOptions& options);

/// Compiles all the channels of a retimed move. The Move must stay valid until the next call.
using BuildMove = std::function<Move(Retiming retiming)>;

/// For a move of several channels. Each retiming is built and measured, and the last keeps to the limits at
/// every time. If the move is unchanged, nothing is built.
LimitFigures limit(const Move& move, const LimitOptions& options, const BuildMove& build);

/// How well a channel that turns the view, in degrees, must keep step for the angular speed to hold.
FollowAccuracy accuracy_in_degrees(const LimitOptions& options);

/// Gives retimed keys the original's way of going on outside its span.
void keep_ends(TrackSpec& keys, const Span& original, bool closed);

}  // namespace keyrail
