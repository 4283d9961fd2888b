#include "camera/shot/shot_reduce.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {
namespace {

Signal focus_signal(const Camera& camera) {
  const CameraSpec& spec = camera.spec();
  return {[&camera, &spec](double time, Side side) {
            if (!spec.focus_distance) return Vector{glm::length(camera.to_target(time, side))};
            return Vector{
                std::max(0.0, spec.focus_distance->at(camera.channel_time(time, side).value, 0, side)[0])};
          },
          camera.knots()};
}

struct Range {
  double least;
  double most;
};

constexpr Range kFovs{1e-6, 180 - 1e-6};
constexpr Range kFocusDistances{0, INFINITY};

/// A fitted key may lie just outside the range that a lens allows. Half the tolerance is then kept for moving
/// it back, which moves no point of the curve by more.
Reduction reduce_lens(const Motion& lens, ReduceOptions options, const Range& range) {
  const auto allowed = [&](double value) { return std::clamp(value, range.least, range.most); };
  Reduction reduction = reduce(lens, options);
  if (std::ranges::all_of(reduction.spec.values, [&](double value) { return allowed(value) == value; }))
    return reduction;
  options.accuracy.tolerance /= 2;
  reduction = reduce(lens, options);
  double moved = 0;
  for (double& value : reduction.spec.values) {
    moved = std::max(moved, std::abs(allowed(value) - value));
    value = allowed(value);
  }
  reduction.max_error += moved;
  return reduction;
}

}  // namespace

ShotMotion motion_of(const Camera& camera, const ShotOptions& options) {
  const CameraSpec& spec = camera.spec();
  const Span& span = camera.span();
  std::vector<double> cuts;
  for (const Joint& joint : camera.joints()) {
    if (joint.cut) cuts.push_back(joint.time);
  }
  const auto motion = [&](BezierPath path, Metric metric) {
    return Motion{std::move(path), metric,     cuts,
                  span.before,     span.after, camera.position().curve().timeline().closed()};
  };
  const Accuracy lengths = options.lengths.source_accuracy();
  const Accuracy angles = options.angles().source_accuracy();
  const RotationTrack* rotation = plain_rotation(camera);
  ShotMotion shot{motion(position_beziers(camera, lengths), Metric::distance),
                  motion(rotation != nullptr ? rotation_beziers(*rotation, angles)
                                             : fit_beziers(rotation_signal(camera, spec.space), angles),
                         Metric::rotation),
                  motion(fov_beziers(camera, angles), Metric::distance)};
  if (spec.focus_distance || spec.target)
    shot.focus_distance = motion(fit_beziers(focus_signal(camera), lengths), Metric::distance);
  return shot;
}

ReducedShot reduce(const ShotMotion& shot, const ShotOptions& options) {
  const auto part = [](ReduceOptions of, double from, double to) {
    of.progress = part_of(of.progress, from, to);
    return of;
  };
  ReducedShot reduced{reduce(shot.position, part(options.lengths, 0, 0.4)),
                      reduce(shot.rotation, part(options.angles(), 0.4, 0.9)),
                      reduce_lens(shot.fov, part(options.angles(), 0.9, 0.95), kFovs)};
  if (shot.focus_distance)
    reduced.focus_distance =
        reduce_lens(*shot.focus_distance, part(options.lengths, 0.95, 1), kFocusDistances);
  return reduced;
}

}  // namespace keyrail
