// Splits a motion at its jumps, places keys on each stretch, and joins the stretches into one track.

#include "curve/fit/reduce.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/fit/key_fit.hpp"

namespace keyrail {
namespace {

/// Both are fractions of the tolerance. A jump up to kSmallStep is smoothed over. A corner is rounded off if
/// that, together with such a jump, causes an error of at most kRoundingOff.
constexpr double kSmallStep = 0.5;
constexpr double kRoundingOff = 0.9;

bool is_straight(const Controls& p, double rounding) {
  return norm(p[0] + p[2] - p[1] * 2) + norm(p[1] + p[3] - p[2] * 2) <= rounding;
}

/// Splits the curved pieces of a short path, exactly, so that keys have more places to go.
BezierPath with_more_knots(const Motion& motion, double rounding) {
  constexpr std::size_t kEnoughKnots = 4000;
  constexpr std::size_t kMostParts = 8;
  const BezierPath& path = motion.path;
  const std::size_t parts = std::min(kMostParts, kEnoughKnots / path.segments());
  BezierPath finer{path.dimension, {path.times.front()}};
  if (parts < 2) return finer;
  for (std::size_t i = 0; i < path.segments(); ++i) {
    Controls p = path.controls(i);
    const double end = path.times[i + 1];
    // A steady turn between two baked frames is as straight as a rotation gets.
    const double chord = norm(p[3] - p[0]);
    const bool splits = !is_straight(p, motion.metric == Metric::rotation ? chord * chord / 4 : rounding);
    for (std::size_t left = parts; splits && left > 1; --left) {
      const double start = finer.times.back();
      const double time = start + (end - start) / static_cast<double>(left);
      if (time <= start || time >= end) break;
      auto [first, rest] = split_bezier(p, (time - start) / (end - start));
      finer.append(time, first);
      p = std::move(rest);
    }
    finer.append(end, p);
  }
  return finer;
}

class Reducer {
 public:
  Reducer(const Motion& motion, const BezierPath& path, const ReduceOptions& options, double known_error)
      : motion_(motion),
        path_(path),
        options_(options),
        known_error_(known_error),
        tolerance_(options.accuracy.tolerance - known_error) {}

  Reduction run() && {
    spec_.settings = {
        .interpolation = Interpolation::hermite, .before = motion_.before, .after = motion_.after};
    std::size_t first = 0;
    double largest_step = 0;
    for (std::size_t knot = 1; knot <= path_.segments(); ++knot) {
      if (knot < path_.segments() && !is_jump(knot)) {
        largest_step = std::max(largest_step, step_at(knot));
        continue;
      }
      add_stretch(first, knot, std::exchange(largest_step, 0));
      first = knot;
    }
    spec_.settings.closed =
        motion_.closed && std::ranges::equal(spec_.value(0), spec_.value(spec_.keys() - 1));
    return {std::move(spec_), error_ + known_error_};
  }

 private:
  [[nodiscard]] Vector row(std::size_t index) const {
    return Vector(std::span(path_.points).subspan(index * path_.dimension, path_.dimension));
  }
  [[nodiscard]] double step_at(std::size_t knot) const {
    return norm(row(4 * knot) - row(4 * knot - 1)) * Stretch{.metric = motion_.metric}.error_per_unit();
  }
  [[nodiscard]] bool is_cut(double time) const { return std::ranges::binary_search(motion_.cuts, time); }
  [[nodiscard]] bool is_jump(std::size_t knot) const {
    const std::vector<double>& times = path_.times;
    return times[knot - 1] == times[knot] || times[knot] == times[knot + 1] || is_cut(times[knot]) ||
           step_at(knot) > kSmallStep * tolerance_;
  }

  void find_corners(Stretch& stretch, double allowance) const {
    stretch.corners.assign(stretch.times.size(), true);
    for (std::size_t knot = 1; options_.tangents == Tangents::smooth && knot < stretch.pieces(); ++knot) {
      const double before = stretch.times[knot] - stretch.times[knot - 1];
      const double after = stretch.times[knot + 1] - stretch.times[knot];
      const double kink = norm(stretch.slope(knot, Side::leaving) - stretch.slope(knot, Side::arriving));
      // Tangents that are off by d at both ends of a piece of length h move it by at most d h / 4.
      stretch.corners[knot] =
          kink * before * (after / (before + after)) / 4 * stretch.error_per_unit() > allowance;
    }
    const auto keeps_velocity = [&](Extrapolation end) {
      return motion_.closed || end == Extrapolation::linear;
    };
    stretch.corners.front() = stretch.times.front() > path_.times.front() || !keeps_velocity(motion_.before);
    stretch.corners.back() = stretch.times.back() < path_.times.back() || !keeps_velocity(motion_.after);
  }

  /// Adds a key. If there is already one at that time, the new one is a cut.
  std::size_t add_key(double time, const Vector& value) {
    if (spec_.keys() >= options_.accuracy.most)
      throw TooMuch("The tolerance needs more keys than a document may hold. Raise it.");
    const bool jumps = spec_.keys() > 0 && spec_.times.back() == time;
    const std::size_t key = spec_.add_key(time, value);
    if (jumps) spec_.cut.set(key, true);
    return key;
  }

  void add_stretch(std::size_t first, std::size_t last, double largest_step) {
    if (path_.times[first] == path_.times[last]) {
      add_key(path_.times[first], row(4 * first));
      return;
    }
    const std::size_t stride = 4 * path_.dimension;
    Stretch stretch{path_.dimension, motion_.metric, tolerance_,
                    std::span(path_.times).subspan(first, last - first + 1),
                    std::span(path_.points).subspan(first * stride, (last - first) * stride)};
    find_corners(stretch, kRoundingOff * tolerance_ - largest_step);
    const auto share = [&](std::size_t knot) {
      return static_cast<double>(knot) / static_cast<double>(path_.segments());
    };
    const std::vector<FitKey> keys =
        place_keys(stretch, part_of(options_.progress, share(first), share(last)));
    measure(stretch, keys);
    write_keys(stretch, keys, last < path_.segments() && !is_cut(path_.times[last]) ? End::step : End::key);
  }

  void measure(const Stretch& stretch, const std::vector<FitKey>& keys) {
    GapBound bound(stretch);
    for (std::size_t k = 1; k < keys.size(); ++k) {
      // The tight bound may lie a little above the one that the fit was accepted on.
      double gap = bound.between(keys[k - 1], keys[k], error_, tolerance_);
      if (gap > tolerance_) gap = bound.between(keys[k - 1], keys[k], tolerance_, tolerance_);
      error_ = std::max(error_, gap);
    }
  }

  /// Whether a stretch ends with a key of its own, or may hold its value until the next one starts.
  enum class End : std::uint8_t { key, step };

  void write_keys(const Stretch& stretch, const std::vector<FitKey>& keys, End end) {
    const FitKey& last_but_one = keys[keys.size() - 2];
    const bool steps = end == End::step && last_but_one.value == keys.back().value &&
                       norm(last_but_one.out) == 0 && norm(keys.back().in) == 0;
    for (std::size_t k = 0; k < keys.size() - (steps ? 1 : 0); ++k) {
      const std::size_t key = add_key(stretch.times[keys[k].knot], keys[k].value);
      if (k > 0) spec_.in.set(key, keys[k].in);
      if (steps && k + 2 == keys.size()) {
        spec_.interpolation.set(key, Interpolation::step);
      } else if (k + 1 < keys.size()) {
        spec_.out.set(key, keys[k].out);
      }
    }
  }

  const Motion& motion_;
  const BezierPath& path_;
  const ReduceOptions& options_;
  double known_error_;
  double tolerance_;
  TrackSpec spec_;
  double error_ = 0;
};

}  // namespace

Progress part_of(const Progress& whole, double from, double to) {
  if (!whole) return {};
  return [whole, from, to](double share) { whole(from + share * (to - from)); };
}

Reduction reduce(const Motion& motion, const ReduceOptions& options) {
  double largest = 0;
  for (const double number : motion.path.points) largest = std::max(largest, std::abs(number));
  const double rounding = 64 * std::numeric_limits<double>::epsilon() * largest *
                          std::sqrt(static_cast<double>(motion.path.dimension));
  const double rounding_error = rounding * Stretch{.metric = motion.metric}.error_per_unit();
  if (!(4 * rounding_error < options.accuracy.tolerance))
    throw TooMuch("The tolerance is below the rounding error of the values. Raise it.");

  const BezierPath finer = with_more_knots(motion, rounding);
  const double known_error = motion.path.max_error + rounding_error;
  if (finer.segments() > 0) {
    // A key between a rotation's own knots is scaled to unit length. In a fast spin that can exceed the
    // tolerance, and the original knots are then used.
    Reduction reduction = Reducer(motion, finer, options, known_error).run();
    if (reduction.max_error <= options.accuracy.tolerance) return reduction;
  }
  return Reducer(motion, motion.path, options, known_error).run();
}

}  // namespace keyrail
