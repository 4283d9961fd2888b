#include "format/analysis/analysis_json.hpp"

#include <algorithm>

#include "camera/shot/shot.hpp"
#include "curve/analysis/closest.hpp"
#include "format/analysis/short_numbers.hpp"
#include "format/base/visit_motion.hpp"
#include "surface/clearance.hpp"
#include "surface/mesh/topology.hpp"

namespace keyrail {
namespace {

void write_value(JsonWriter& json, std::span<const double> value, const Model& model) {
  model.is_scalar() ? json.number(value.front()) : json.numbers(value);
}

void write_joints(JsonWriter& json, std::span<const Continuity> joints,
                  std::span<const int> rotation_orders) {
  json.key("joints").begin_array();
  for (std::size_t i = 0; i < joints.size(); ++i) {
    json.begin_object().key("time").number(joints[i].time);
    json.key("parametric").number(joints[i].parametric).key("geometric").number(joints[i].geometric);
    if (!rotation_orders.empty()) json.key("rotation").number(rotation_orders[i]);
    json.end_object();
  }
  json.end_array();
}

void write_path(JsonWriter& json, std::string_view name, const BezierPath& path, bool is_scalar) {
  json.key(name).begin_object().key("time").numbers(path.times).key("points").begin_array();
  const std::span<const double> points = path.points;
  for (std::size_t first = 0; first < points.size(); first += 4 * path.dimension) {
    json.begin_array();
    for (std::size_t k = 0; k < 4; ++k) {
      const std::span<const double> point = points.subspan(first + k * path.dimension, path.dimension);
      is_scalar ? json.number(point.front()) : json.numbers(point);
    }
    json.end_array();
  }
  json.end_array().end_object();
}

/// Adds any collision to `flaws`, which stay in order of time.
void write_clearance(JsonWriter& json, const Camera& camera, const ReportOptions& options,
                     std::vector<Flaw>& flaws) {
  Clearance found;
  try {
    found = clearance_of(camera, *options.surface, options.space.value_or(camera.space()));
  } catch (const Unanswerable& error) {
    throw Problem(422, error.code(), error.what());
  }
  json.key("clearance").begin_object().key("time").number(found.time).key("gap").number(found.gap);
  json.key("position").numbers(to_vector(found.position)).key("point").numbers(to_vector(found.point));
  json.key("max_error").number(found.max_error).end_object();
  if (const std::optional<Flaw> flaw = collision_flaw(found)) {
    flaws.insert(std::ranges::upper_bound(flaws, flaw->time, {}, &Flaw::time), *flaw);
  }
}

/// A player knows only the segments, from which it cannot always tell how the motion goes on.
void write_outside_warning(JsonWriter& json, const Model& model, double max_error) {
  const Span& span = model.span();
  const auto has = [&](Extrapolation mode) { return span.before == mode || span.after == mode; };
  const RotationTrackPtr& rotation = model.camera() ? model.camera()->spec().rotation : model.rotation();
  std::string cause;
  if (model.camera() && !extrapolates_as_one(*model.camera())) {
    cause = "The camera's channels go on separately";
  } else if (rotation && rotation->is_euler() &&
             (has(Extrapolation::linear) || has(Extrapolation::loop_offset))) {
    cause = "Euler angles go on as numbers";
  } else if (max_error > 0 && has(Extrapolation::linear)) {
    cause = "A fitted segment only approximates the end velocity, which continues";
  }
  std::vector<Warning> warnings;
  if (!cause.empty())
    warnings.push_back(
        {"differs_outside", cause + " outside the span, so these segments match the server only within it."});
  json.key("warnings").raw(warnings_json(warnings));
}

ShotReport shot_report(const Track& track, const ReportOptions& /*options*/) { return {report_on(track)}; }
ShotReport shot_report(const RotationTrack& track, const ReportOptions& /*options*/) {
  return {report_on(track)};
}
ShotReport shot_report(const Camera& camera, const ReportOptions& options) {
  return report_on(camera, options.space.value_or(camera.space()));
}

// These two return the largest error.

double write_track_segments(JsonWriter& json, BezierPath path, Metric metric, double tolerance,
                            bool is_scalar) {
  shorten_numbers(path, metric, tolerance);
  json.key("kind")
      .text(metric == Metric::rotation ? "rotation" : "value")
      .key("max_error")
      .number(path.max_error);
  write_path(json, "value", path, is_scalar);
  return path.max_error;
}

double write_camera_segments(JsonWriter& json, const Camera& camera, const Accuracy& accuracy, Space asked) {
  BezierShot shot = bezier_shot(camera, asked, before_shortening(accuracy));
  shorten_numbers(shot.position, Metric::distance, accuracy.tolerance);
  shorten_numbers(shot.rotation, Metric::rotation, accuracy.tolerance);
  shorten_numbers(shot.fov, Metric::distance, accuracy.tolerance);
  const Frustum frustum = camera.frustum(camera.span().start, asked);
  json.key("space").text(kSpaces.name_of(asked)).key("aspect").number(frustum.aspect);
  json.key("near").number(frustum.near).key("far").number(frustum.far);
  const Sensor sensor = camera.sensor();
  json.key("sensor_width").number(sensor.width).key("sensor_height").number(sensor.height);
  json.key("sensor_fit").text(kSensorFits.name_of(sensor.fit));
  double max_error = std::max({shot.position.max_error, shot.rotation.max_error, shot.fov.max_error});
  std::vector<std::pair<const CameraChannel*, BezierPath>> lens;
  for (const CameraChannel* channel : camera.lens_channels()) {
    lens.emplace_back(channel, lens_beziers(camera, *channel, asked, before_shortening(accuracy)));
    shorten_numbers(lens.back().second, Metric::distance, accuracy.tolerance);
    max_error = std::max(max_error, lens.back().second.max_error);
  }
  json.key("max_error").number(max_error);
  write_path(json, "position", shot.position, false);
  write_path(json, "rotation", shot.rotation, false);
  write_path(json, "fov", shot.fov, true);
  for (const auto& [channel, path] : lens) write_path(json, channel->name, path, channel->dimension == 1);
  return max_error;
}

}  // namespace

void write_report(JsonWriter& json, const Model& model, const ReportOptions& options) {
  ShotReport shot = visit_motion(model, [&](const auto& motion) { return shot_report(motion, options); });
  const Report& report = shot.report;
  json.key("start").number(report.start).key("end").number(report.end).key("length").number(report.length);
  write_value(json.key("bounds").begin_object().key("min"), report.bounds.min, model);
  write_value(json.key("max"), report.bounds.max, model);
  json.end_object();
  if (options.has_joints) write_joints(json, report.joints, shot.rotation_orders);
  if (options.surface != nullptr) write_clearance(json, *model.camera(), options, shot.report.flaws);

  json.key("peaks").begin_object();
  for (const auto& [name, peak] : report.peaks) {
    // Jerk can overflow on keys whose speed and acceleration do not.
    const double value = std::isfinite(peak.value) ? peak.value : std::numeric_limits<double>::max();
    json.key(name).begin_object().key("time").number(peak.time).key("value").number(value).end_object();
  }
  json.end_object().key("warnings").begin_array();
  for (const Flaw& flaw : report.flaws) {
    json.begin_object().key("code").text(flaw.code).key("time").number(flaw.time);
    json.key("detail").text(flaw.detail).key("cure").text(flaw.cure);
    if (!flaw.steps.empty()) json.key("steps").raw(flaw.steps);
    json.end_object();
  }
  json.end_array();
}

void write_closest(JsonWriter& json, const Model& model, const Vector& point, std::optional<Space> space) {
  Closest found;
  if (model.camera()) {
    const Space own = model.camera()->space();
    const Space asked = space.value_or(own);
    found = closest_point(model.camera()->position(), to_vector(convert_point(to_vec3(point), asked, own)));
    found = {found.time, to_vector(convert_point(to_vec3(found.value), own, asked)),
             convert_length(found.distance, own, asked), convert_length(found.gap, own, asked)};
  } else {
    found = closest_point(*model.track(), point);
  }
  write_value(json.key("time").number(found.time).key(model.camera() ? "position" : "value"), found.value,
              model);
  json.key("distance").number(found.distance).key("gap").number(found.gap);
}

void write_segments(JsonWriter& json, const Model& model, const Accuracy& accuracy,
                    std::optional<Space> space) {
  json.key("before").text(kExtrapolations.name_of(model.span().before));
  json.key("after").text(kExtrapolations.name_of(model.span().after));
  const double max_error = model.visit(
      [&](const ValueTrack& value) {
        return write_track_segments(json, bezier_path(*value.track, before_shortening(accuracy)),
                                    Metric::distance, accuracy.tolerance, value.is_scalar);
      },
      [&](const RotationTrackPtr& track) {
        return write_track_segments(json, bezier_path(*track, before_shortening(accuracy)), Metric::rotation,
                                    accuracy.tolerance, false);
      },
      [&](const CameraPtr& camera) {
        return write_camera_segments(json, *camera, accuracy, space.value_or(camera->space()));
      },
      [](const SurfacePtr&) -> double { throw std::logic_error("A surface has no segments."); });
  write_outside_warning(json, model, max_error);
}

void write_basis(JsonWriter& json, const Basis& basis, const Grid& places) {
  json.key("matrix").begin_array();
  for (const auto& row : basis.matrix) json.numbers(row);
  json.end_array().key("u").begin_array();
  for (std::size_t i = 0; i < places.size(); ++i) json.number(places[i]);
  json.end_array().key("weights").begin_array();
  for (std::size_t i = 0; i < places.size(); ++i) json.numbers(basis.weights(places[i]));
  json.end_array();
}

std::string warnings_json(std::span<const Warning> warnings) {
  std::string text;
  JsonWriter json(text);
  json.begin_array();
  for (const Warning& warning : warnings) {
    json.begin_object().key("code").text(warning.code).key("detail").text(warning.detail);
    if (warning.pointer) json.key("pointer").text(*warning.pointer);
    json.end_object();
  }
  json.end_array();
  return text;
}

}  // namespace keyrail
