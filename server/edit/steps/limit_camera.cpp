#include "edit/steps/limit_camera.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "camera/shot/shot.hpp"
#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// Orientations fewer radians apart than this are one.
constexpr double kSameOrientation = 1e-3;

bool covers(const Journey& journey, const Camera& camera) {
  return journey.span().start == camera.span().start && journey.span().end == camera.span().end;
}

bool is_constant(const Journey& journey) { return journey.span().duration() == 0; }

/// Whether the camera's span is a lap of its position, or of another channel if it stays in one place.
bool is_closed(const Camera& camera) {
  const auto is_lap = [&](const Journey* journey) {
    return journey->timeline().closed() && covers(*journey, camera);
  };
  const Journey& path = camera.position().journey();
  return is_constant(path) ? std::ranges::any_of(camera.journeys(), is_lap) : is_lap(&path);
}

/// A view that is aimed can swing round between any two probes of its angular speed, as a level one does when
/// it passes nearly over its target. This finds such turns by comparing orientations.
class TurnFinder {
 public:
  explicit TurnFinder(const Camera& camera) : camera_(camera) {}

  /// The same knots, and more that close in on each sudden turn.
  std::vector<double> closer_knots(const std::vector<double>& knots) {
    knots_ = {knots.front()};
    Quat latest = view(knots.front(), Side::leaving);
    for (std::size_t k = 1; k < knots.size(); ++k) {
      const Quat from = view(knots[k - 1], Side::leaving);
      if (angle_between(latest, from) > kSameOrientation && !has_cut(knots[k - 1], knots[k - 1]))
        instant_ = knots[k - 1];
      latest = view(knots[k], Side::arriving);
      search({knots[k - 1], from}, {knots[k], latest}, 0);
    }
    return std::move(knots_);
  }

  /// A time at which the view turns in no time at all, though no channel jumps.
  [[nodiscard]] std::optional<double> instant_turn() const { return instant_; }

 private:
  struct View {
    double time;
    Quat orientation;
  };

  [[nodiscard]] Quat view(double time, Side side) const {
    return camera_.pose(time, camera_.space(), side).rotation;
  }

  /// Whether a channel jumps between two times that are next to each other.
  [[nodiscard]] bool has_cut(double from, double to) const {
    // Smaller changes than this are motion: in the channel's units, with as much again for each 100,000 of
    // its value.
    constexpr double kLeastJump = 1e-5;
    const auto jumps = [](const TrackPtr& track, double before, double after) {
      if (!track) return false;
      const Vector value = track->at(before, 0, Side::arriving);
      return norm(track->at(after) - value) > kLeastJump * (1 + kLeastJump * norm(value));
    };
    const double keyed_from = camera_.channel_time(from, Side::arriving).value;
    const double keyed_to = camera_.channel_time(to, Side::leaving).value;
    const CameraSpec& spec = camera_.spec();
    return jumps(spec.position, from, to) || jumps(spec.target, keyed_from, keyed_to) ||
           jumps(spec.roll, keyed_from, keyed_to);
  }

  void search(const View& from, const View& to, int depth) {
    // A turn is sudden if it is more than this many times what the angular speed in its middle accounts for.
    constexpr double kSudden = 2;
    // So is any turn by more radians than this, since a sudden one could hide in it.
    constexpr double kWideTurn = 0.5;
    constexpr int kDeepest = 30;
    WorkWatch::step();
    const double angle = angle_between(from.orientation, to.orientation);
    const double middle = from.time + (to.time - from.time) / 2;
    const bool is_sudden =
        angle > kWideTurn || (angle > kSameOrientation &&
                              angle > kSudden * (to.time - from.time) *
                                          glm::length(camera_.angular_velocity(middle, camera_.space())));
    if (is_sudden && depth < kDeepest && middle > from.time && middle < to.time) {
      const View half{middle, view(middle, Side::leaving)};
      search(from, half, depth + 1);
      search(half, to, depth + 1);
      return;
    }
    if (is_sudden && !has_cut(from.time, to.time)) instant_ = middle;
    knots_.push_back(to.time);
  }

  const Camera& camera_;
  std::vector<double> knots_;
  std::optional<double> instant_;
};

struct CameraMove {
  Move move;
  std::optional<double> instant_turn;  ///< Looked for only if the angular speed is limited.
};

CameraMove move_of(const Camera& camera, const MotionLimits& limits) {
  Move move{.knots = camera.knots(), .position = &camera.position(), .closed = is_closed(camera)};
  move.angular_speed = [&camera](double time, Side side) {
    return glm::length(camera.angular_velocity(time, camera.space(), side));
  };
  if (camera.spec().rotation || limits.angular_speed == kNoLimit) return {std::move(move)};
  TurnFinder finder(camera);
  move.knots = finder.closer_knots(move.knots);
  return {std::move(move), finder.instant_turn()};
}

[[noreturn]] void refuse_instant_turn(const Camera& camera, double time) {
  throw SpecError(
      "out_of_range", {{}, "angular_speed"},
      "At time " + roughly(time) + " the view turns in an instant, which no timing can slow. " +
          (camera.spec().target
               ? "The camera passes through its target, or straight over or under it. Move the path "
                 "aside, or set horizon to 'transport'."
               : "The camera looks along its path, which has a corner, turns back or goes straight up or "
                 "down there. Give the camera a target or a rotation, or the path a spline."));
}

/// A channel other than the position.
struct OtherChannel {
  const CameraChannel& channel;
  const Journey& journey;
  Follower follower;
};

/// When a channel with these knots is read, under a pacing that moves its keys. A paced time is rounded, so
/// this takes care to come out on the side of a jump that is asked for.
TrackTime paced_reading(const Camera& camera, std::vector<double> knots) {
  // Shares of the duration: the rounding of a paced time and of a keyed one, and the least hold that is
  // noticed.
  constexpr double kPacedRounding = 1e-13;
  constexpr double kKeyedRounding = 1e-9;
  constexpr double kShortestHold = 1e-3;
  return [&camera, knots = std::move(knots)](double time, Side side) {
    const Span& span = camera.span();
    const double step =
        kPacedRounding * (span.duration() + std::abs(time)) * (side == Side::leaving ? 1 : -1);
    Jet keyed = camera.channel_time(time, side);
    // Pacing skips a hold of the position, so the other channels jump there.
    const Jet beside = camera.channel_time(std::clamp(time + step, span.start, span.end), side);
    if (std::abs(beside.value - keyed.value) > kShortestHold * span.duration()) keyed = beside;
    const double rounding = kKeyedRounding * span.duration();
    const auto knot = std::ranges::lower_bound(knots, keyed.value - rounding);
    if (knot != knots.end() && *knot <= keyed.value + rounding) keyed.value = *knot;
    return keyed;
  };
}

std::vector<OtherChannel> other_channels(const Camera& camera) {
  const CameraSpec& spec = camera.spec();
  const Span& span = camera.span();

  std::vector<OtherChannel> others;
  const auto add = [&](const CameraChannel& channel, const auto& track) {
    const Journey& journey = track.journey();
    std::vector<double> knots = signal_of(track, span.start, span.end).knots;
    TrackTime read_at;
    if (camera.is_retimed()) {
      read_at = paced_reading(camera, knots);
      knots = camera.position().journey().paced_times(knots);
    }
    knots.insert(knots.end(), {span.start, span.end});
    sort_unique(knots);
    others.push_back({channel, journey, follower_of(track, std::move(knots), read_at)});
  };
  for (const CameraChannel& channel : std::span(kCameraChannels).subspan(1)) {
    if (channel.track == nullptr && spec.rotation) add(channel, *spec.rotation);
    if (channel.track != nullptr && spec.*channel.track) add(channel, *(spec.*channel.track));
  }
  return others;
}

/// Makes the channels of a camera for each retiming that is tried.
class Builder {
 public:
  Builder(const Camera& camera, const Move& move, const std::vector<OtherChannel>& others,
          const LimitOptions& options, LimitedCamera& result)
      : camera_(camera),
        move_(move),
        others_(others),
        options_(options),
        result_(result),
        keeps_view_(limits_turning() && camera.spec().target &&
                    !is_constant(camera.spec().target->journey())) {}

  /// A view that is aimed from the rounded path turns a little faster than the original's in places. The
  /// camera stays aimed as it was if that is within the limit, or nearly. Otherwise it keeps the original's
  /// view exactly.
  Move build(Retiming retiming) {
    // A fixed target is worth slowing the whole move by this factor.
    constexpr double kFixedTargetExcess = 1.015;
    const Journey& path = camera_.position().journey();
    keep_ends(retiming.position, covers(path, camera_) ? path.span() : camera_.span(), move_.closed);
    CameraMove retimed = assemble(retiming);
    const double allowed = options_.limits.angular_speed * (camera_.spec().target ? kFixedTargetExcess : 1);
    if (!keeps_view_ && limits_turning() && !camera_.spec().rotation &&
        (retimed.instant_turn || turning_peak(retimed.move).value > allowed)) {
      keeps_view_ = true;
      retimed = assemble(retiming);
    }
    if (retimed.instant_turn)
      refuse_instant_turn(camera_, retiming.map.original_time(*retimed.instant_turn).value);
    return std::move(retimed.move);
  }

 private:
  [[nodiscard]] bool limits_turning() const { return options_.limits.angular_speed < kNoLimit; }
  static Peak turning_peak(const Move& move) {
    return peaks_of({.knots = move.knots, .angular_speed = move.angular_speed}).angular_speed;
  }

  CameraMove assemble(const Retiming& retiming) {
    CameraSpec spec = camera_.spec();
    spec.position = compile_track(retiming.position);
    spec.span = spec.position->span();
    result_.channels = {{&kCameraChannels.front(), retiming.position}};
    result_.has_keyed_view = keeps_view_ && !spec.target;
    if (result_.has_keyed_view) {
      spec.roll = nullptr;
      add(channel_named("rotation"), view_keys(retiming.map), spec);
    }
    for (const OtherChannel& other : others_) {
      if (other.channel.track == &CameraSpec::roll && result_.has_keyed_view) continue;
      const bool is_carried = other.channel.track == &CameraSpec::target && keeps_view_;
      TrackSpec keys =
          is_carried ? target_keys(other, *spec.position, retiming.map) : keys_of(other, retiming.map);
      keep_ends(keys, covers(other.journey, camera_) ? other.journey.span() : camera_.span(),
                move_.closed && other.journey.timeline().closed());
      add(other.channel, std::move(keys), spec);
    }
    compiled_ = std::make_unique<const Camera>(std::move(spec));
    return move_of(*compiled_, options_.limits);
  }

  void add(const CameraChannel& channel, TrackSpec keys, CameraSpec& spec) {
    if (channel.track == nullptr) {
      spec.rotation = compile_rotation(keys);
    } else {
      spec.*channel.track = compile_track(keys);
    }
    result_.channels.push_back({&channel, std::move(keys)});
  }

  [[nodiscard]] TrackSpec keys_of(const OtherChannel& other, const TimeMap& map) const {
    TrackSpec keys;
    if (is_constant(other.journey)) {
      keys.add_key(map.start(), other.follower.value(camera_.span().start, Side::leaving));
      return keys;
    }
    FollowAccuracy accuracy = accuracy_in_degrees(options_);
    if (other.channel.role != CameraChannel::Role::pose) accuracy.per_second = kNoLimit;
    keys = follow(other.follower, map, accuracy);
    for (double& value : keys.values) value = clamp_to_range(value, other.channel.range);
    return keys;
  }

  /// The target, moved just as rounding moved the position.
  [[nodiscard]] TrackSpec target_keys(const OtherChannel& target, const Track& position,
                                      const TimeMap& map) const {
    // The rest of the tolerance is the position's.
    constexpr double kShareOfTolerance = 0.2;
    const Follower to_target{
        [&](double time, Side side) {
          return target.follower.value(time, side) - camera_.position().at(time, 0, side);
        },
        [&](double time) { return target.follower.velocity(time) - camera_.position().at(time, 1); },
        move_.knots, Metric::distance, &position};
    double nearest = kNoLimit;
    for (const double time : move_.knots) nearest = std::min(nearest, glm::length(camera_.to_target(time)));
    FollowAccuracy accuracy = accuracy_in_degrees(options_);
    accuracy.values.tolerance *= kShareOfTolerance;
    accuracy.per_second *= kRadiansPerDegree * nearest;
    return follow(to_target, map, accuracy);
  }

  /// The view as a rotation channel gives it.
  [[nodiscard]] TrackSpec view_keys(const TimeMap& map) const {
    const Space space = camera_.space();
    const Follower view{
        [&](double time, Side side) { return to_vector(camera_.pose(time, space, side).rotation); },
        [&](double time) { return to_vector(camera_.angular_velocity(time, space)); }, move_.knots,
        Metric::rotation};
    TrackSpec keys = follow(view, map, accuracy_in_degrees(options_));
    keep_ends(keys, camera_.span(), move_.closed);
    return keys;
  }

  const Camera& camera_;
  const Move& move_;
  const std::vector<OtherChannel>& others_;
  const LimitOptions& options_;
  LimitedCamera& result_;
  bool keeps_view_;
  std::unique_ptr<const Camera> compiled_;
};

}  // namespace

LimitedCamera limit(const Camera& camera, const LimitOptions& options) {
  const std::vector<OtherChannel> others = other_channels(camera);
  CameraMove original = move_of(camera, options.limits);
  if (original.instant_turn) refuse_instant_turn(camera, *original.instant_turn);
  Move& move = original.move;
  move.others_hold = [&](double from, double to) {
    return std::ranges::all_of(others,
                               [&](const OtherChannel& other) { return holds(other.follower, from, to); });
  };

  LimitedCamera limited;
  Builder builder(camera, move, others, options, limited);
  limited.figures =
      limit(move, options, [&](Retiming retiming) { return builder.build(std::move(retiming)); });
  limited.has_other_ends = limited.figures.is_changed && !extrapolates_as_one(camera) &&
                           std::ranges::any_of(camera.journeys(), [&](const Journey* journey) {
                             return !is_constant(*journey) && !covers(*journey, camera);
                           });
  return limited;
}

}  // namespace keyrail
