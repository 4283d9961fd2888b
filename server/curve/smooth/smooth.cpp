// Cuts a motion into takes at its jumps, has each smoothed, and joins them into one track.

#include "curve/smooth/smooth.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/fit/plain_keys.hpp"
#include "curve/smooth/take.hpp"

namespace keyrail {
namespace {

/// A step of up to this many radii is smoothed over. One of two radii would leave no room to pass through.
constexpr double kLargestStep = 1.6;

/// What rounding may add to the error, in the tolerance's units.
double rounding_error(const Motion& motion) {
  double largest = 0;
  for (const double number : motion.path.points) largest = std::max(largest, std::abs(number));
  const double error = 256 * std::numeric_limits<double>::epsilon() * largest *
                       std::sqrt(static_cast<double>(motion.path.dimension));
  return motion.metric == Metric::rotation ? 2 * error / kRadiansPerDegree : error;
}

/// Before a cut, baked frames hold their last frame until the next shot starts. That is no sudden stop to
/// round off, so it is taken off the take, and held again afterwards.
void drop_held_frame(Corridor& take) {
  constexpr double kLongestFrame = 0.25;  // Seconds.
  constexpr double kStill = 1e-9;         // Radii.
  if (take.pieces() < 2) return;
  const std::size_t last = take.pieces() - 1;
  const Vector arrives = take.path.controls(last - 1)[3];
  const auto is_there = [&](const Vector& point) { return norm(point - arrives) <= kStill * take.radius(); };
  if (take.end() - take.path.times[last] > kLongestFrame ||
      !std::ranges::all_of(take.path.controls(last), is_there))
    return;
  take.path.times.pop_back();
  take.path.points.resize(4 * last * take.path.dimension);
}

/// A take at either end may last no time. It is then the value on the outer side of a jump.
std::vector<Corridor> takes_of(const Motion& motion, double tolerance) {
  const BezierPath& path = motion.path;
  std::vector<Corridor> takes;
  Vector latest;
  for (std::size_t piece = 0; piece < path.segments(); ++piece) {
    const Controls controls = path.controls(piece);
    const double time = path.times[piece];
    if (piece == 0 || time == path.times[piece - 1] || time == path.times[piece + 1] ||
        std::ranges::binary_search(motion.cuts, time) ||
        norm(controls[0] - latest) > kLargestStep * takes.back().radius()) {
      takes.push_back({{path.dimension, {time}}, motion.metric, tolerance});
    }
    takes.back().path.append(path.times[piece + 1], controls);
    latest = controls[3];
  }
  for (std::size_t take = 0; take + 1 < takes.size(); ++take) drop_held_frame(takes[take]);
  return takes;
}

bool repeats(Extrapolation mode) { return mode == Extrapolation::loop || mode == Extrapolation::loop_offset; }

class Smoother {
 public:
  Smoother(const Motion& motion, const SmoothOptions& options, double tolerance)
      : motion_(motion), options_(options), takes_(takes_of(motion, tolerance)), smoothed_(takes_.size()) {}

  Reduction run() && {
    const Corridor& first = takes_.front();
    const Corridor& last = takes_.back();
    // A seam is open by rounding, or by the billionth of its size within which a track counts as closed.
    constexpr double kSeamGap = 0.01;
    const bool closes = motion_.closed && gap_between(first.centre(0), last.centre(last.pieces()),
                                                      motion_.metric) <= kSeamGap * first.tolerance;
    const bool flows_through_seam = closes && first.end() > first.start() && last.end() > last.start();
    if (flows_through_seam && takes_.size() == 1) {
      smoothed_[0] = smooth_closed_take(first, options_);
    } else if (flows_through_seam) {
      std::tie(smoothed_.front(), smoothed_.back()) = smooth_across_seam(first, last, options_for(0));
    }
    for (std::size_t take = 0; take < takes_.size(); ++take) {
      if (smoothed_[take].keys.empty()) smoothed_[take] = smooth_open(take);
    }
    if (closes) close_exactly();

    result_.spec.settings = {.interpolation = Interpolation::hermite,
                             .before = motion_.before,
                             .after = motion_.after,
                             .closed = closes};
    for (std::size_t take = 0; take < takes_.size(); ++take) write_keys(take);
    return std::move(result_);
  }

 private:
  [[nodiscard]] SmoothOptions options_for(std::size_t take) const {
    const std::vector<double>& times = motion_.path.times;
    const auto share = [&](double time) { return (time - times.front()) / (times.back() - times.front()); };
    return {options_.accuracy,
            part_of(options_.progress, share(takes_[take].start()), share(takes_[take].end()))};
  }

  [[nodiscard]] Smoothed smooth_open(std::size_t index) const {
    const Corridor& take = takes_[index];
    if (take.start() == take.end()) return {{{take.start(), take.centre(0), Vector(take.path.dimension)}}};
    // The ends of a motion that repeats must go on meeting.
    MoveEnds ends;
    if (repeats(motion_.before) || repeats(motion_.after)) {
      if (index == 0) ends.first = {MoveEnd::Kind::pinned, take.centre(0)};
      if (index + 1 == takes_.size()) ends.last = {MoveEnd::Kind::pinned, take.centre(take.pieces())};
    }
    return smooth_take(take, ends, options_for(index));
  }

  /// Gives both ends one value. They differ by rounding, or else one of them is the far side of a jump.
  void close_exactly() {
    const bool starts_with_jump = smoothed_.front().keys.size() == 1;
    Vector& first = smoothed_.front().keys.front().value;
    Vector& last = smoothed_.back().keys.back().value;
    const double sign = motion_.metric == Metric::rotation && dot(first, last) < 0 ? -1 : 1;
    if (starts_with_jump) {
      first = last * sign;
    } else {
      last = first * sign;
    }
  }

  /// Adds a key, which is a cut if one is at its time already.
  std::size_t add_key(double time, const Vector& value) {
    TrackSpec& spec = result_.spec;
    if (spec.keys() >= options_.accuracy.most)
      throw TooMuch("The tolerance needs more keys than a document may hold. Raise it.");
    const bool jumps = spec.keys() > 0 && spec.times.back() == time;
    const std::size_t key = spec.add_key(time, value);
    if (jumps) spec.cut.set(key, true);
    return key;
  }

  void write_keys(std::size_t take) {
    const Smoothed& part = smoothed_[take];
    const std::vector<SmoothKey>& keys = part.keys;
    TrackSpec& spec = result_.spec;
    const bool is_last = take + 1 == takes_.size();
    const double end = is_last ? keys.back().time : takes_[take + 1].start();
    const bool rests = !is_last && part.is_linear && keys.size() == 2 && keys[0].value == keys[1].value;
    const std::size_t count = rests ? 1 : keys.size();
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t key = add_key(keys[k].time, keys[k].value);
      if (!part.is_linear && k > 0) spec.in.set(key, keys[k].velocity);
      if (k + 1 == count) break;
      if (part.is_linear) {
        spec.interpolation.set(key, Interpolation::linear);
      } else {
        spec.out.set(key, keys[k].velocity);
      }
    }
    if (spec.times.back() < end) {
      spec.interpolation.set(spec.keys() - 1, Interpolation::step);
      if (std::ranges::binary_search(motion_.cuts, end)) add_key(end, keys.back().value);
    }
    result_.max_error = std::max(result_.max_error, part.max_error);
  }

  const Motion& motion_;
  const SmoothOptions& options_;
  std::vector<Corridor> takes_;
  std::vector<Smoothed> smoothed_;
  Reduction result_;
};

}  // namespace

Reduction smooth(const Motion& motion, const SmoothOptions& options) {
  // The search needs the corridor to be far wider than rounding.
  constexpr double kLeastRoom = 16;
  const double rounding = rounding_error(motion);
  if (!(kLeastRoom * rounding < options.accuracy.tolerance))
    throw TooMuch("The tolerance is below the rounding error of the values. Raise it.");
  const double known_error = motion.path.max_error + rounding;
  Reduction result = Smoother(motion, options, options.accuracy.tolerance - known_error).run();
  result.max_error += known_error;
  return result;
}

}  // namespace keyrail
