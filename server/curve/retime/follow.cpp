#include "curve/retime/follow.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"

namespace keyrail {
namespace {

/// A segment's error is probed, so only this share of the tolerance is used.
constexpr double kUsableTolerance = 0.8;
/// Differences under this share of the tolerance are noise.
constexpr double kNoise = 1e-4;

/// One end of a segment.
struct End {
  double time = 0;
  Vector value;
  Vector velocity;
};

class KeyMaker {
 public:
  KeyMaker(const Follower& channel, const TimeMap& map, const FollowAccuracy& accuracy)
      : channel_(channel), map_(map), accuracy_(accuracy) {
    constexpr double kTimeSteps = 64;
    shortest_ = kTimeSteps * std::numeric_limits<double>::epsilon() *
                std::max(std::abs(map.start()), std::abs(map.end()));
    keys_.settings.interpolation = Interpolation::hermite;
  }

  TrackSpec run() && {
    const std::vector<double>& knots = channel_.knots;
    keys_.add_key(map_.start(), value_at(map_.start(), knots.front(), Side::arriving));
    double from = map_.start();
    for (std::size_t k = 1; k < knots.size(); ++k) {
      const double to = k + 1 < knots.size() ? map_.new_time(knots[k]) : map_.end();
      // A pause may have been dropped, so that two knots fall on one time.
      if (!(to > from)) continue;
      stretch_ = to - from;
      jump_to(value_at(from, knots[k - 1], Side::leaving));
      cover({from, latest(), velocity_beside(from, to)},
            {to, value_at(to, knots[k], Side::arriving), velocity_beside(to, from)});
      from = to;
    }
    jump_to(value_at(map_.end(), knots.back(), Side::leaving));
    return std::move(keys_);
  }

 private:
  [[nodiscard]] Vector latest() const { return Vector(keys_.value(keys_.keys() - 1)); }

  [[nodiscard]] Vector value_at(double time, double original, Side side) const {
    Vector value = channel_.value(original, side);
    return channel_.origin != nullptr ? value + channel_.origin->at(time, 0, side) : value;
  }
  [[nodiscard]] Vector value_at(double time) const {
    return value_at(time, map_.original_time(time).value, Side::leaving);
  }

  /// The velocity at a time, on the side that faces `towards`. It is taken a little way in, because at a knot
  /// the original's time may pass infinitely fast or slowly.
  [[nodiscard]] Vector velocity_beside(double time, double towards) const {
    constexpr double kFarthestIn = 0.1;
    Vector velocity;
    for (const double way_in : {1e-7, 1e-5, 1e-3, 1e-2, 1e-1}) {
      const double step =
          std::max(std::min(way_in * stretch_, kFarthestIn * std::abs(towards - time)), shortest_ / 8);
      const double beside = time + std::copysign(step, towards - time);
      const Jet original = map_.original_time(beside);
      velocity = channel_.velocity(original.value) * original.d1;
      if (channel_.origin != nullptr) velocity = velocity + channel_.origin->at(beside, 1);
      if (velocity.is_finite()) return velocity;
    }
    return Vector(velocity.size());
  }

  /// A rotation's velocity is about the world's axes, and a key's tangent is that of its quaternion.
  [[nodiscard]] Vector tangent(const End& end) const {
    if (channel_.metric == Metric::distance) return end.velocity;
    return to_vector(Quat(0, to_vec3(end.velocity)) * to_quat(end.value)) / 2;
  }

  /// Gives a quaternion the sign of its neighbour.
  [[nodiscard]] Vector like(const Vector& value, const Vector& neighbour) const {
    return channel_.metric == Metric::rotation && dot(value, neighbour) < 0 ? value * -1 : value;
  }

  [[nodiscard]] bool fits(const End& from, const End& to, std::span<const double> breaks) const {
    const double duration = to.time - from.time;
    const double tolerance = accuracy_.values.tolerance;
    // In a segment under this share of the stretch, a stricter test would only chase the errors of the map.
    constexpr double kShortSegment = 1e-3;
    const double allowed = std::clamp(accuracy_.per_second * std::max(duration, kShortSegment * stretch_),
                                      kNoise * tolerance, kUsableTolerance * tolerance);
    const Controls controls{from.value, from.value + tangent(from) * (duration / 3),
                            to.value - tangent(to) * (duration / 3), to.value};
    const auto is_near = [&](double time) {
      WorkWatch::step();
      const Vector fitted = bezier_point(controls, (time - from.time) / duration);
      return gap_between(fitted, value_at(time), channel_.metric) <= allowed;
    };
    return std::ranges::all_of(std::array{0.5, 0.23, 0.77},
                               [&](double share) { return is_near(from.time + share * duration); }) &&
           std::ranges::all_of(breaks, is_near);
  }

  /// Halves a segment until it fits: at the map's knots while there are any, since it is smooth between
  /// them.
  void cover(const End& from, End to) {
    to.value = like(to.value, from.value);
    const std::vector<double>& all = map_.knots();
    const auto first = std::ranges::upper_bound(all, from.time + shortest_);
    const std::span<const double> breaks(first, std::lower_bound(first, all.end(), to.time - shortest_));
    if (to.time - from.time <= 2 * shortest_ || fits(from, to, breaks)) return add_segment(from, to);

    const double time = breaks.empty() ? from.time + (to.time - from.time) / 2 : breaks[breaks.size() / 2];
    const Vector value = value_at(time);
    const Vector arriving = velocity_beside(time, from.time);
    cover(from, {time, value, arriving});
    cover({time, latest(), breaks.empty() ? arriving : velocity_beside(time, to.time)}, std::move(to));
  }

  void add_segment(const End& from, const End& to) {
    // Tangents that differ by less than this share are one, which `in` then gives for both sides.
    constexpr double kSameTangent = 1e-4;
    const std::size_t last = keys_.keys() - 1;
    const Vector out = tangent(from);
    if (keys_.in[last].empty() || norm(out - Vector(keys_.in[last])) > kSameTangent * norm(out))
      keys_.out.set(last, out);
    if (keys_.keys() >= accuracy_.values.most)
      throw TooMuch("The tolerance needs more keys than a track may have. Raise it.");
    keys_.in.set(keys_.add_key(to.time, to.value), tangent(to));
  }

  void jump_to(const Vector& value) {
    const Vector before = latest();
    if (gap_between(before, value, channel_.metric) <= kNoise * accuracy_.values.tolerance ||
        !is_jump(before, like(value, before), 0))
      return;
    keys_.cut.set(keys_.add_key(keys_.times.back(), like(value, before)), true);
  }

  const Follower& channel_;
  const TimeMap& map_;
  FollowAccuracy accuracy_;
  double shortest_ = 0;  ///< Segments this short are not halved again.
  double stretch_ = 0;   ///< The duration between the channel's knots that is being fitted.
  TrackSpec keys_;
};

TrackTime or_own(TrackTime read_at) {
  if (read_at) return read_at;
  return [](double time, Side) { return Jet{time, 1}; };
}

}  // namespace

Follower follower_of(const Track& track, std::vector<double> knots, TrackTime read_at) {
  const TrackTime when = or_own(std::move(read_at));
  return {[&track, when](double time, Side side) { return track.at(when(time, side).value, 0, side); },
          [&track, when](double time) {
            const Jet own = when(time, Side::leaving);
            return track.at(own.value, 1) * own.d1;
          },
          std::move(knots)};
}

Follower follower_of(const RotationTrack& track, std::vector<double> knots, TrackTime read_at) {
  const TrackTime when = or_own(std::move(read_at));
  return {
      [&track, when](double time, Side side) { return to_vector(track.at(when(time, side).value, side)); },
      [&track, when](double time) {
        const Jet own = when(time, Side::leaving);
        return to_vector(track.angular_velocity(own.value) * own.d1);
      },
      std::move(knots), Metric::rotation};
}

bool holds(const Follower& channel, double from, double to) {
  const Vector first = channel.value(from, Side::arriving);
  const auto is_same = [&](double time) {
    const Vector value = channel.value(time, Side::leaving);
    return !is_jump(first, value, 0) ||
           (channel.metric == Metric::rotation && !is_jump(first, value * -1, 0));
  };
  return is_same(from) && is_same(from + 0.3 * (to - from)) && is_same(from + 0.6 * (to - from)) &&
         is_same(to);
}

TrackSpec follow(const Follower& channel, const TimeMap& map, const FollowAccuracy& accuracy) {
  return KeyMaker(channel, map, accuracy).run();
}

}  // namespace keyrail
