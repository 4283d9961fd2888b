#pragma once

// Gives a channel new keys that keep step with a retimed move.

#include <functional>
#include <vector>

#include "curve/retime/course/time_map.hpp"

namespace keyrail {

/// A channel by the original's time.
struct Follower {
  std::function<Vector(double time, Side side)> value;
  std::function<Vector(double time)>
      velocity;               ///< For a rotation, radians per second about the world's axes.
  std::vector<double> knots;  ///< From the move's start to its end: the times between which it is smooth.
  Metric metric = Metric::distance;
  /// If there is one, the channel is measured from this track, which is read at the new times.
  const Track* origin = nullptr;
};

/// The time at which a track is read, and how fast that passes. Empty for the move's own time.
using TrackTime = std::function<Jet(double time, Side side)>;

/// The track must outlive the follower.
Follower follower_of(const Track& track, std::vector<double> knots, TrackTime read_at = {});
Follower follower_of(const RotationTrack& track, std::vector<double> knots, TrackTime read_at = {});

/// Whether a channel has one value from just before `from` to just after `to`, between which it is smooth.
bool holds(const Follower& channel, double from, double to);

struct FollowAccuracy {
  Accuracy values;
  /// A segment's error is also at most this times its duration, so that its velocity is accurate too.
  double per_second = kNoLimit;
};

/// Hermite keys at the channel's own knots, and as many more as the accuracy needs. Jumps become cuts.
/// Throws TooMuch.
TrackSpec follow(const Follower& channel, const TimeMap& map, const FollowAccuracy& accuracy);

}  // namespace keyrail
