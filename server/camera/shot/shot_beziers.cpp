#include <algorithm>

#include "camera/shot/shot.hpp"
#include "curve/fit/bulk_function.hpp"

namespace keyrail {
namespace {

/// Whether a channel's keys run from the camera's first time to its last.
bool covers(const Span& span, const Camera& camera) {
  return span.start == camera.span().start && span.end == camera.span().end;
}

/// Whether there is such a channel, and it is read at the camera's own times and covers them.
bool is_exact(const Camera& camera, const TrackPtr& channel) {
  const bool is_on_time = channel == camera.spec().position ? camera.has_plain_path() : !camera.is_retimed();
  return channel && is_on_time && covers(channel->span(), camera);
}

/// The times between which a channel, which may be null, is smooth.
std::vector<double> knots_of(const Camera& camera, const Track* channel) {
  if (camera.sequence() != nullptr) return camera.knots();
  const Span& span = camera.span();
  std::vector<double> knots{span.start, span.end};
  if (channel != nullptr && channel->span().duration() > 0)
    knots = camera.is_retimed() ? camera.knots() : signal_of(*channel, span.start, span.end).knots;
  sort_unique(knots);
  return knots;
}

/// The camera clamps a value that overshoots its range, and the track does not. So the track's own segments
/// serve only if they keep within it.
BezierPath clamped_path(const Camera& camera, const TrackPtr& channel, ValueRange range, const Signal& signal,
                        const Accuracy& accuracy) {
  if (is_exact(camera, channel)) {
    BezierPath path = bezier_path(*channel, accuracy);
    if (std::ranges::all_of(path.points, [&](double value) { return is_in_range(value, range); }))
      return path;
  }
  return fit_beziers(signal, accuracy);
}

BezierPath position_path(const Camera& camera, Space space, const Accuracy& accuracy) {
  BezierPath path =
      position_beziers(camera, {convert_length(accuracy.tolerance, space, camera.space()), accuracy.most});
  convert_points(path.points, camera.space(), space);
  path.max_error = convert_length(path.max_error, camera.space(), space);
  return path;
}

BezierPath rotation_path(const Camera& camera, Space space, const Accuracy& accuracy) {
  const RotationTrack* keyed = plain_rotation(camera);
  if (keyed == nullptr) return fit_beziers(rotation_signal(camera, space), accuracy);
  // Converting is linear in a quaternion's components, so it can be done to the control points.
  BezierPath path = bezier_path(*keyed, accuracy);
  for (std::size_t row = 0; row < path.points.size(); row += 4) {
    const Quat point =
        convert_orientation(to_quat(std::span(path.points).subspan(row)), camera.space(), space);
    std::ranges::copy(to_vector(point), &path.points[row]);
  }
  return path;
}

}  // namespace

Signal position_signal(const Camera& camera, Space space, double from, double to) {
  const auto at = [&camera, space](double time, Side side) {
    return to_vector(convert_point(camera.position_at(time, 0, side)[0], camera.space(), space));
  };
  const auto sample = [&camera, space](std::span<const double> times, std::span<double> out) {
    camera.sample_positions(times, 0, out);
    convert_points(out, camera.space(), space);
  };
  return {BulkFunction{at, sample},
          camera.has_plain_path() ? signal_of(camera.position(), from, to).knots : camera.knots(from, to)};
}

Signal rotation_signal(const Camera& camera, Space space) {
  const auto at = [&camera, space](double time, Side side) {
    return to_vector(camera.orientation(time, space, side));
  };
  const auto sample = [&camera, space](auto times, auto out) { camera.sample_rotations(times, space, out); };
  return {BulkFunction{at, sample}, camera.knots(), Metric::rotation};
}

Signal fov_signal(const Camera& camera) {
  return {BulkFunction{[&camera](double time, Side side) { return Vector{camera.fov(time, side)}; },
                       [&camera](auto times, auto out) { camera.sample_fov(times, out); }},
          knots_of(camera, camera.zoom_track())};
}

BezierPath position_beziers(const Camera& camera, const Accuracy& accuracy) {
  if (is_exact(camera, camera.spec().position)) return bezier_path(camera.position(), accuracy);
  return fit_beziers(position_signal(camera, camera.space(), camera.span().start, camera.span().end),
                     accuracy);
}

BezierPath fov_beziers(const Camera& camera, const Accuracy& accuracy) {
  return clamped_path(camera, camera.spec().fov, ValueRange::view_angle, fov_signal(camera), accuracy);
}

BezierPath lens_beziers(const Camera& camera, const CameraChannel& channel, Space space,
                        const Accuracy& accuracy) {
  const TrackPtr& track = camera.spec().*channel.track;
  const double scale =
      channel.unit == CameraChannel::Unit::length ? convert_length(1, camera.space(), space) : 1;
  // With no track of its own, it follows from the other channels.
  const Signal signal{
      [&](double time, Side side) { return camera.lens_value(channel, time, camera.space(), side); },
      track ? knots_of(camera, track.get()) : camera.knots()};
  BezierPath path =
      clamped_path(camera, track, channel.range, signal, {accuracy.tolerance / scale, accuracy.most});
  for (double& value : path.points) value *= scale;
  path.max_error *= scale;
  return path;
}

const RotationTrack* plain_rotation(const Camera& camera) {
  const CameraSpec& spec = camera.spec();
  const bool is_plain = spec.rotation && !spec.roll && camera.has_plain_view() && !camera.is_retimed() &&
                        covers(spec.rotation->span(), camera);
  return is_plain ? spec.rotation.get() : nullptr;
}

BezierShot bezier_shot(const Camera& camera, Space space, const Accuracy& accuracy) {
  return {position_path(camera, space, accuracy), rotation_path(camera, space, accuracy),
          fov_beziers(camera, accuracy)};
}

bool extrapolates_as_one(const Camera& camera) {
  const Span& whole = camera.span();
  const auto lags = [](const std::optional<Follow>& follow) { return follow && !follow->is_rigid(); };
  if (lags(camera.spec().position_follows) || lags(camera.spec().target_follows)) return false;
  if (camera.shakes() && !camera.is_closed()) return false;
  const auto is_carried_on = [](Extrapolation mode) {
    return mode == Extrapolation::linear || mode == Extrapolation::loop_offset;
  };
  const bool aims_from_position = camera.spec().target || camera.spec().up_from;
  if (aims_from_position && (is_carried_on(whole.before) || is_carried_on(whole.after))) return false;
  const bool holds = whole.before == Extrapolation::hold && whole.after == Extrapolation::hold;
  return std::ranges::all_of(camera.journeys(), [&](const Journey* journey) {
    const Span& span = journey->span();
    return span.duration() == 0 ||
           (span.before == whole.before && span.after == whole.after && (holds || covers(span, camera)));
  });
}

}  // namespace keyrail
