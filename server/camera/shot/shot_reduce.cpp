#include "camera/shot/shot_reduce.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {
namespace {

constexpr const CameraChannel& kFocus = channel_named("focus_distance");

/// A fitted key may lie just outside the range that a lens allows. If so, the fit is done again with half
/// the tolerance, and the other half pays for moving such keys back into the range.
Reduction reduce_lens(const ShotOptions& shot, const Motion& lens, ReduceOptions options, ValueRange range) {
  const auto allowed = [&](double value) { return clamp_to_range(value, range); };
  Reduction reduction = shot.fit(lens, options);
  if (std::ranges::all_of(reduction.spec.values, [&](double value) { return allowed(value) == value; }))
    return reduction;
  options.accuracy.tolerance /= 2;
  reduction = shot.fit(lens, options);
  double moved = 0;
  for (double& value : reduction.spec.values) {
    moved = std::max(moved, std::abs(allowed(value) - value));
    value = allowed(value);
  }
  reduction.max_error += moved;
  return reduction;
}

}  // namespace

ReduceOptions ShotOptions::for_channel(const CameraChannel& channel) const {
  if (channel.unit == CameraChannel::Unit::length) return lengths;
  ReduceOptions options = angles();
  if (channel.unit == CameraChannel::Unit::other)
    options.accuracy.tolerance = std::min(options.accuracy.tolerance, lengths.accuracy.tolerance);
  return options;
}

ShotMotion motion_of(const Camera& camera, const ShotOptions& options) {
  const CameraSpec& spec = camera.spec();
  const Span& span = camera.span();
  std::vector<double> cuts;
  for (const Joint& joint : camera.joints()) {
    if (joint.cut) cuts.push_back(joint.time);
  }
  const auto motion = [&](BezierPath path, Metric metric) {
    return Motion{
        std::move(path), metric,     cuts,
        span.before,     span.after, camera.is_closed() && camera.journeys().front()->timeline().closed()};
  };
  const Accuracy lengths = options.lengths.source_accuracy();
  const Accuracy angles = options.angles().source_accuracy();
  const RotationTrack* rotation = plain_rotation(camera);
  ShotMotion shot{motion(position_beziers(camera, lengths), Metric::distance),
                  motion(rotation != nullptr ? rotation_beziers(*rotation, angles)
                                             : fit_beziers(rotation_signal(camera, spec.space), angles),
                         Metric::rotation),
                  motion(fov_beziers(camera, angles), Metric::distance)};
  for (const CameraChannel* channel : camera.lens_channels()) {
    Motion lens =
        motion(lens_beziers(camera, *channel, spec.space, options.for_channel(*channel).source_accuracy()),
               Metric::distance);
    if (channel == &kFocus) {
      shot.focus_distance = std::move(lens);
    } else {
      shot.other_lens.emplace_back(channel, std::move(lens));
    }
  }
  return shot;
}

ReducedShot reduce(const ShotMotion& shot, const ShotOptions& options) {
  const auto part = [](ReduceOptions of, double from, double to) {
    of.progress = part_of(of.progress, from, to);
    return of;
  };
  ReducedShot reduced{
      options.fit(shot.position, part(options.lengths, 0, 0.4)),
      options.fit(shot.rotation, part(options.angles(), 0.4, 0.9)),
      reduce_lens(options, shot.fov, part(options.angles(), 0.9, 0.95), ValueRange::view_angle)};
  if (shot.focus_distance)
    reduced.focus_distance =
        reduce_lens(options, *shot.focus_distance, part(options.lengths, 0.95, 1), kFocus.range);
  for (const auto& [channel, motion] : shot.other_lens) {
    reduced.other_lens.emplace_back(
        channel, reduce_lens(options, motion, part(options.for_channel(*channel), 1, 1), channel->range));
  }
  return reduced;
}

std::vector<std::pair<const CameraChannel*, const Reduction*>> ReducedShot::channels() const {
  std::vector<std::pair<const CameraChannel*, const Reduction*>> all{{&channel_named("position"), &position},
                                                                     {&channel_named("rotation"), &rotation}};
  const auto is_ortho = [](const auto& lens) { return lens.first->track == &CameraSpec::ortho_height; };
  if (std::ranges::none_of(other_lens, is_ortho)) all.emplace_back(&channel_named("fov"), &fov);
  if (focus_distance) all.emplace_back(&kFocus, &*focus_distance);
  for (const auto& [channel, reduction] : other_lens) all.emplace_back(channel, &reduction);
  return all;
}

}  // namespace keyrail
