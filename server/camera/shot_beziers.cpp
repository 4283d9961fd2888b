#include <algorithm>

#include "camera/shot.hpp"

namespace keyrail {
namespace {

bool covers(const Span& span, const Camera& camera) {
  return span.start == camera.span().start && span.end == camera.span().end;
}

BezierPath position_path(const Camera& camera, Space space, const Accuracy& accuracy) {
  if (!covers(camera.position().span(), camera)) {
    return fit_beziers(position_signal(camera, space, camera.span().start, camera.span().end), accuracy);
  }
  BezierPath path = bezier_path(camera.position(),
                                {convert_length(accuracy.tolerance, space, camera.space()), accuracy.most});
  for (std::size_t row = 0; row < path.points.size(); row += 3) {
    const Vec3 point = convert_point(to_vec3(std::span(path.points).subspan(row)), camera.space(), space);
    std::ranges::copy(to_vector(point), &path.points[row]);
  }
  path.max_error = convert_length(path.max_error, camera.space(), space);
  return path;
}

BezierPath rotation_path(const Camera& camera, Space space, const Accuracy& accuracy) {
  const CameraSpec& spec = camera.spec();
  if (!spec.rotation || spec.roll || camera.is_retimed() || !covers(spec.rotation->span(), camera)) {
    return fit_beziers(rotation_signal(camera, space), accuracy);
  }
  // Converting is linear in a quaternion's components, so it can be done to the control points.
  BezierPath path = bezier_path(*spec.rotation, accuracy);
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

BezierShot bezier_shot(const Camera& camera, Space space, const Accuracy& accuracy) {
  return {position_path(camera, space, accuracy), rotation_path(camera, space, accuracy),
          fit_beziers(fov_signal(camera), accuracy)};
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
