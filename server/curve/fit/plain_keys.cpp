#include "curve/fit/plain_keys.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/reduce.hpp"

namespace keyrail {
namespace {

/// Relative to the values: a difference this small is rounding.
constexpr double kRounding = 1e-14;

bool are_same(const Vector& a, const Vector& b) { return norm(a - b) <= kRounding * norm(a); }

Controls straight(const Vector& from, const Vector& to) {
  const Vector third = (to - from) / 3;
  return {from, from + third, to - third, to};
}

Interpolation simplest_scheme(const BezierPath& path) {
  Interpolation scheme = Interpolation::step;
  for (std::size_t segment = 0; segment < path.segments(); ++segment) {
    const Controls p = path.controls(segment);
    const Controls line = straight(p[0], p[3]);
    if (norm(p[1] - line[1]) + norm(p[2] - line[2]) > kRounding * (norm(p[0]) + norm(p[3])))
      return Interpolation::hermite;
    if (p[0] != p[3]) scheme = Interpolation::linear;
  }
  return scheme;
}

void check_count(double keys, const Accuracy& accuracy) {
  if (keys > static_cast<double>(accuracy.most))
    throw TooMuch("The tolerance needs more keys than a file may hold. Raise it.");
}

/// Makes a key at each end of each segment. Neighbouring segments share one unless the path jumps there.
TrackSpec keys_of(const BezierPath& path, Interpolation scheme) {
  TrackSpec spec{{.interpolation = scheme}};
  const bool has_tangents = scheme == Interpolation::hermite;
  const auto add_key = [&](double time, const Vector& value) {
    const bool is_same_time = spec.keys() > 0 && spec.times.back() == time;
    if (is_same_time && are_same(Vector(spec.value(spec.keys() - 1)), value)) return spec.keys() - 1;
    const std::size_t key = spec.add_key(time, value);
    if (is_same_time) spec.cut.set(key, true);
    if (has_tangents) {
      spec.in.set(key, Vector(value.size()));
      spec.out.set(key, Vector(value.size()));
    }
    return key;
  };
  for (std::size_t segment = 0; segment < path.segments(); ++segment) {
    const Controls p = path.controls(segment);
    const double duration = path.times[segment + 1] - path.times[segment];
    const std::size_t first = add_key(path.times[segment], p[0]);
    if (duration == 0 || (scheme == Interpolation::step && segment + 1 < path.segments())) continue;
    const std::size_t last = add_key(path.times[segment + 1], p[3]);
    if (!has_tangents) continue;
    spec.out.set(first, (p[1] - p[0]) * 3 / duration);
    spec.in.set(last, (p[3] - p[2]) * 3 / duration);
  }
  return spec;
}

/// Cuts each cubic into as many equal lines as it needs.
class Flattener {
 public:
  Flattener(const BezierPath& path, Metric metric, const Accuracy& accuracy)
      : path_(path), metric_(metric), accuracy_(accuracy), lines_{path.dimension, {path.times.front()}} {}

  BezierPath run() && {
    for (std::size_t segment = 0; segment < path_.segments(); ++segment) add(segment);
    lines_.max_error += path_.max_error;
    return std::move(lines_);
  }

 private:
  [[nodiscard]] Vector point(const Controls& p, double u) const {
    const Vector value = bezier_point(p, u);
    return metric_ == Metric::rotation ? to_vector(normalised(to_quat(value))) : value;
  }

  /// The worst error if the cubic is cut into that many lines. Each line's error peaks near one of the probed
  /// places, and the margin covers the difference.
  [[nodiscard]] double error_in_parts(const Controls& p, double parts) const {
    constexpr double kMargin = 1.06;
    double worst = 0;
    for (double part = 0; part < parts; ++part) {
      WorkWatch::step();
      const Vector from = point(p, part / parts);
      const Vector to = point(p, (part + 1) / parts);
      for (const double u : {0.21, 0.35, 0.5, 0.65, 0.79}) {
        const Vector wanted = point(p, (part + u) / parts);
        worst = std::max(worst, gap_between(from + (to - from) * u, wanted, metric_));
        if (metric_ != Metric::rotation) continue;
        const Vec3 turn = rotation_vector(conjugated(to_quat(from)) * to_quat(to));
        worst = std::max(
            worst, gap_between(to_vector(to_quat(from) * from_rotation_vector(turn * u)), wanted, metric_));
      }
    }
    return kMargin * worst;
  }

  void add(std::size_t segment) {
    const Controls p = path_.controls(segment);
    const double allowed = accuracy_.tolerance - path_.max_error;
    // The error falls with the square of the parts, or for a steady turn with the cube.
    const double power = metric_ == Metric::rotation ? 0.4 : 0.5;
    double parts = 1;
    double error = error_in_parts(p, parts);
    for (; error > allowed; error = error_in_parts(p, parts)) {
      parts = std::ceil(parts * std::max(1.02, std::pow(error / allowed, power)));
      check_count(parts + static_cast<double>(lines_.segments()), accuracy_);
    }
    lines_.max_error = std::max(lines_.max_error, error);
    const double start = path_.times[segment];
    const double end = path_.times[segment + 1];
    for (double part = 1; part <= parts; ++part) {
      const double time = part == parts ? end : start + (end - start) * (part / parts);
      if (time > lines_.times.back() || start == end)
        lines_.append(time, straight(point(p, (part - 1) / parts), point(p, part / parts)));
    }
  }

  const BezierPath& path_;
  Metric metric_;
  Accuracy accuracy_;
  BezierPath lines_;
};

bool has_unit_keys(const BezierPath& path) {
  // Near enough for glTF's validator, which allows for quaternions that were stored as bytes.
  constexpr double kNearUnit = 5e-3;
  for (std::size_t segment = 0; segment < path.segments(); ++segment) {
    const Controls p = path.controls(segment);
    if (std::abs(norm(p[0]) - 1) > kNearUnit || std::abs(norm(p[3]) - 1) > kNearUnit) return false;
  }
  return true;
}

/// The keys of a track made of slerps, as a path. Its straight segments are only placeholders for the slerps.
BezierPath slerp_chords(const RotationTrack& track) {
  const Timeline& timeline = track.curve().timeline();
  BezierPath path{4, {track.span().start}};
  Quat latest = track.at(Cursor{0, 0});
  for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
    const Quat from = aligned(track.at(Cursor{segment, 0}), latest);
    latest = aligned(track.at(Cursor{segment, 1}), from);
    path.append(timeline.breaks()[segment + 1], straight(to_vector(from), to_vector(latest)));
  }
  const Vector last = to_vector(aligned(track.at(track.span().end), latest));
  path.append(track.span().end, straight(last, last));
  return path;
}

}  // namespace

double gap_between(const Vector& a, const Vector& b, Metric metric) {
  return metric == Metric::rotation ? angle_between(to_quat(a), to_quat(b)) / kRadiansPerDegree : norm(a - b);
}

bool stands_still(const TrackSpec& spec) {
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    if (!std::ranges::equal(spec.value(key), spec.value(0)) || norm(spec.in[key]) + norm(spec.out[key]) > 0)
      return false;
  }
  return true;
}

PlainKeys plain_keys(const BezierPath& path, Metric metric, const PlainOptions& options) {
  check_count(static_cast<double>(path.segments()), options.accuracy);
  Interpolation scheme = simplest_scheme(path);
  // A straight line through a quaternion's components is not a slerp, which is what linear keys would mean.
  if (metric == Metric::rotation && scheme == Interpolation::linear) scheme = Interpolation::hermite;
  if (scheme != Interpolation::hermite || options.style == KeyStyle::keep)
    return {keys_of(path, scheme), metric, path.max_error};
  const BezierPath lines = Flattener(path, metric, options.accuracy).run();
  return {keys_of(lines, Interpolation::linear), metric, lines.max_error};
}

PlainKeys plain_keys(const RotationTrack& track, const PlainOptions& options) {
  if (options.style == KeyStyle::keep && is_all_slerps(track)) {
    const BezierPath chords = slerp_chords(track);
    check_count(static_cast<double>(chords.segments()), options.accuracy);
    return {keys_of(chords, simplest_scheme(chords)), Metric::rotation};
  }
  if (options.style == KeyStyle::keep && track.is_by_components()) {
    const BezierPath exact = bezier_path(track, options.source_accuracy());
    if (has_unit_keys(exact)) return plain_keys(exact, Metric::rotation, options);
  }
  return plain_keys(rotation_beziers(track, options.source_accuracy()), Metric::rotation, options);
}

}  // namespace keyrail
