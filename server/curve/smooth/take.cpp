#include "curve/smooth/take.hpp"

#include <algorithm>
#include <optional>

#include "curve/smooth/holds.hpp"
#include "curve/smooth/least_jerk.hpp"
#include "curve/smooth/steady.hpp"

namespace keyrail {
namespace {

/// Adds a part that starts at the key where `whole` ends.
void append(Smoothed& whole, const Smoothed& part) {
  if (part.keys.empty()) return;
  whole.keys.insert(whole.keys.end(), part.keys.begin() + (whole.keys.empty() ? 0 : 1), part.keys.end());
  whole.max_error = std::max(whole.max_error, part.max_error);
}

Smoothed keys_of(const Hold& hold) {
  const Vector still(hold.value.size());
  return {{{hold.from, hold.value, still}, {hold.to, hold.value, still}}, hold.max_error};
}

/// Whether the frames at one end scatter so much that to start on the outermost would keep some of the
/// jitter.
bool jitters_at(const Corridor& take, Side end) {
  constexpr std::size_t kFrames = 8;
  // In radii. Less scatter costs little, and more is real motion that the corridor makes the result follow.
  constexpr double kLeastScatter = 0.25;
  constexpr double kMostScatter = 2.5;
  if (take.pieces() < kFrames + 3) return false;
  const std::vector<double>& times = take.path.times;
  const std::size_t first = end == Side::leaving ? 0 : take.pieces() - kFrames - 2;
  double scatter = 0;
  for (std::size_t i = first; i < first + kFrames; ++i) {
    // How far the second of four frames is from the parabola through the others.
    const auto lagrange = [&](std::size_t own, std::size_t a, std::size_t b) {
      return take.centre(own) * ((times[i + 1] - times[a]) / (times[own] - times[a]) *
                                 ((times[i + 1] - times[b]) / (times[own] - times[b])));
    };
    const Vector expected = lagrange(i, i + 2, i + 3) + lagrange(i + 2, i, i + 3) + lagrange(i + 3, i, i + 2);
    scatter = std::max(scatter, norm(take.centre(i + 1) - expected) / take.radius());
  }
  return scatter > kLeastScatter && scatter < kMostScatter;
}

MoveEnd pinned_unless_jittery(const Corridor& take, const MoveEnd& end, Side side) {
  if (end.kind != MoveEnd::Kind::free || jitters_at(take, side)) return end;
  return {MoveEnd::Kind::pinned, take.centre(side == Side::leaving ? 0 : take.pieces())};
}

/// A hold at an end that is at rest must be at that end's value. It is dropped if it cannot be.
void match_resting_ends(const Corridor& take, const MoveEnds& ends, std::vector<Hold>& holds) {
  std::vector<Hold> kept;
  for (Hold& hold : holds) {
    const bool is_first = hold.from == take.start() && ends.first.kind == MoveEnd::Kind::at_rest;
    const bool is_last = hold.to == take.end() && ends.last.kind == MoveEnd::Kind::at_rest;
    if (is_first || is_last) {
      hold.value = (is_first ? ends.first : ends.last).value;
      const std::optional<Smoothed> rest = rest_at(take.part(hold.from, hold.to), hold.value);
      if (!rest) continue;
      hold.max_error = rest->max_error;
    }
    kept.push_back(std::move(hold));
  }
  holds = std::move(kept);
}

Smoothed holds_and_moves(const Corridor& take, const MoveEnds& ends, const SmoothOptions& options) {
  std::vector<Hold> holds = find_holds(take);
  match_resting_ends(take, ends, holds);
  const auto share = [&](double time) { return (time - take.start()) / (take.end() - take.start()); };
  Smoothed whole;
  double time = take.start();
  MoveEnd start = pinned_unless_jittery(take, ends.first, Side::leaving);
  const auto move_until = [&](double to, const MoveEnd& stop) {
    if (to <= time) return;
    append(whole, least_jerk(take.part(time, to), {start, stop}, options.accuracy.most,
                             part_of(options.progress, share(time), share(to))));
  };
  for (const Hold& hold : holds) {
    const MoveEnd rest{MoveEnd::Kind::at_rest, hold.value};
    move_until(hold.from, rest);
    append(whole, keys_of(hold));
    time = hold.to;
    start = rest;
  }
  move_until(take.end(), pinned_unless_jittery(take, ends.last, Side::arriving));
  return whole;
}

/// The key that splits a cubic without changing it.
SmoothKey key_between(const SmoothKey& from, const SmoothKey& to, double time) {
  const double duration = to.time - from.time;
  const double u = (time - from.time) / duration;
  const Vector chord = to.value - from.value;
  const Vector first = from.velocity * duration;
  const Vector last = to.velocity * duration;
  const Vector square = (chord - first) * 2 + (chord - last);
  const Vector cube = (first - chord) + (last - chord);
  return {time, from.value + (first + (square + cube * u) * u) * u,
          (first + (square * 2 + cube * (3 * u)) * u) / duration};
}

/// Joins the end of a closed motion to its start, so that the two are smoothed as one.
class SeamJoint {
 public:
  /// `tail` runs up to the motion's end, and `head` from its start.
  SeamJoint(const Corridor& tail, const Corridor& head)
      : start_(head.start()), end_(tail.end()), tail_start_(tail.start()), joined_(tail) {
    if (tail.metric == Metric::rotation && dot(tail.centre(tail.pieces()), head.centre(0)) < 0) sign_ = -1;
    BezierPath& path = joined_.path;
    for (double& time : path.times) time = start_ - (end_ - time);
    for (double& number : path.points) number *= sign_;
    path.times.insert(path.times.end(), head.path.times.begin() + 1, head.path.times.end());
    path.points.insert(path.points.end(), head.path.points.begin(), head.path.points.end());
  }

  [[nodiscard]] const Corridor& joined() const { return joined_; }
  /// What the tail's quaternions are multiplied by in the joined corridor.
  [[nodiscard]] double sign() const { return sign_; }

  /// The keys of the head and of the tail, at their own times.
  [[nodiscard]] std::pair<Smoothed, Smoothed> split(Smoothed whole) const {
    std::vector<SmoothKey>& keys = whole.keys;
    auto seam = std::ranges::lower_bound(keys, start_, {}, &SmoothKey::time);
    if (seam->time > start_) seam = keys.insert(seam, key_between(*(seam - 1), *seam, start_));
    Smoothed tail{{keys.begin(), seam + 1}, whole.max_error};
    for (SmoothKey& key : tail.keys)
      key = {end_ - (start_ - key.time), key.value * sign_, key.velocity * sign_};
    tail.keys.front().time = tail_start_;
    return {{{seam, keys.end()}, whole.max_error}, std::move(tail)};
  }

 private:
  double start_;
  double end_;
  double tail_start_;
  double sign_ = 1;
  Corridor joined_;
};

/// The rest of a closed motion is one open take, from the end of a hold round to its start.
Smoothed smooth_round_hold(const Corridor& take, Hold hold, const SmoothOptions& options) {
  // The hold gives up a little at the seam, so that there is a take on both sides of that.
  const double margin = (hold.to - hold.from) / 4;
  if (hold.from == take.start()) hold.from += margin;
  if (hold.to == take.end()) hold.to -= margin;
  const SeamJoint seam(take.part(hold.to, take.end()), take.part(take.start(), hold.from));
  const MoveEnds ends{{MoveEnd::Kind::at_rest, hold.value * seam.sign()},
                      {MoveEnd::Kind::at_rest, hold.value}};
  auto [whole, tail] = seam.split(holds_and_moves(seam.joined(), ends, options));
  append(whole, keys_of(hold));
  append(whole, tail);
  return std::move(whole);
}

}  // namespace

Smoothed smooth_take(const Corridor& take, const MoveEnds& ends, const SmoothOptions& options) {
  std::optional<Smoothed> steady = fit_rest(take);
  if (!steady) steady = fit_steady(take);
  return steady ? std::move(*steady) : holds_and_moves(take, ends, options);
}

Smoothed smooth_closed_take(const Corridor& take, const SmoothOptions& options) {
  std::optional<Smoothed> steady = fit_rest(take);
  if (!steady && take.metric == Metric::rotation) steady = fit_whole_turns(take);
  if (steady) return std::move(*steady);
  const std::vector<Hold> holds = find_holds(take);
  if (!holds.empty()) {
    return smooth_round_hold(
        take, std::ranges::max(holds, {}, [](const Hold& hold) { return hold.to - hold.from; }), options);
  }
  return least_jerk(take, {{MoveEnd::Kind::closed}, {MoveEnd::Kind::closed}}, options.accuracy.most,
                    options.progress);
}

std::pair<Smoothed, Smoothed> smooth_across_seam(const Corridor& first, const Corridor& last,
                                                 const SmoothOptions& options) {
  const SeamJoint seam(last, first);
  std::optional<Smoothed> rest = fit_rest(seam.joined());
  return seam.split(rest ? std::move(*rest) : holds_and_moves(seam.joined(), {}, options));
}

}  // namespace keyrail
