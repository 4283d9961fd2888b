#include <algorithm>

#include "camera/shot/shot.hpp"

namespace keyrail {
namespace {

/// Whether a channel's keys run from the camera's first time to its last.
bool covers(const Span& span, const Camera& camera) {
  return span.start == camera.span().start && span.end == camera.span().end;
}

/// Exact where the channel is read at the camera's own times, and covers them.
BezierPath channel_path(const Camera& camera, const TrackPtr& channel, const Signal& signal,
                        const Accuracy& accuracy) {
  const bool is_on_time = channel == camera.spec().position || !camera.is_retimed();
  if (channel && is_on_time && covers(channel->span(), camera)) return bezier_path(*channel, accuracy);
  return fit_beziers(signal, accuracy);
}

BezierPath position_path(const Camera& camera, Space space, const Accuracy& accuracy) {
  BezierPath path =
      position_beziers(camera, {convert_length(accuracy.tolerance, space, camera.space()), accuracy.most});
  for (std::size_t row = 0; row < path.points.size(); row += 3) {
    const Vec3 point = convert_point(to_vec3(std::span(path.points).subspan(row)), camera.space(), space);
    std::ranges::copy(to_vector(point), &path.points[row]);
  }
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
  Signal signal = signal_of(camera.position(), from, to);
  signal.at = [&camera, space](double time, Side side) {
    return to_vector(convert_point(to_vec3(camera.position().at(time, 0, side)), camera.space(), space));
  };
  return signal;
}

Signal rotation_signal(const Camera& camera, Space space) {
  return {
      [&camera, space](double time, Side side) { return to_vector(camera.pose(time, space, side).rotation); },
      camera.knots(), Metric::rotation};
}

Signal fov_signal(const Camera& camera) {
  const Span& span = camera.span();
  const TrackPtr& lens = camera.spec().fov ? camera.spec().fov : camera.spec().focal_length;
  std::vector<double> knots{span.start, span.end};
  if (lens && lens->span().duration() > 0) {
    knots = camera.is_retimed() ? camera.knots() : signal_of(*lens, span.start, span.end).knots;
  }
  sort_unique(knots);
  return {[&camera](double time, Side side) { return Vector{camera.fov(time, side)}; }, std::move(knots)};
}

BezierPath position_beziers(const Camera& camera, const Accuracy& accuracy) {
  const Span& span = camera.span();
  return channel_path(camera, camera.spec().position,
                      position_signal(camera, camera.space(), span.start, span.end), accuracy);
}

BezierPath fov_beziers(const Camera& camera, const Accuracy& accuracy) {
  const Signal signal = fov_signal(camera);
  BezierPath path = channel_path(camera, camera.spec().fov, signal, accuracy);
  // The camera clamps a fov that overshoots, and its track does not.
  const bool is_clamped = std::ranges::any_of(path.points, [](double fov) { return fov <= 0 || fov >= 180; });
  return is_clamped ? fit_beziers(signal, accuracy) : path;
}

const RotationTrack* plain_rotation(const Camera& camera) {
  const CameraSpec& spec = camera.spec();
  const bool is_plain =
      spec.rotation && !spec.roll && !camera.is_retimed() && covers(spec.rotation->span(), camera);
  return is_plain ? spec.rotation.get() : nullptr;
}

BezierShot bezier_shot(const Camera& camera, Space space, const Accuracy& accuracy) {
  return {position_path(camera, space, accuracy), rotation_path(camera, space, accuracy),
          fov_beziers(camera, accuracy)};
}

bool extrapolates_as_one(const Camera& camera) {
  const Span& whole = camera.span();
  const auto is_carried_on = [](Extrapolation mode) {
    return mode == Extrapolation::linear || mode == Extrapolation::loop_offset;
  };
  if (camera.spec().target && (is_carried_on(whole.before) || is_carried_on(whole.after))) return false;
  const bool holds = whole.before == Extrapolation::hold && whole.after == Extrapolation::hold;
  return std::ranges::all_of(camera.journeys(), [&](const Journey* journey) {
    const Span& span = journey->span();
    return span.duration() == 0 ||
           (span.before == whole.before && span.after == whole.after && (holds || covers(span, camera)));
  });
}

}  // namespace keyrail
