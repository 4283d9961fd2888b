// A camera's channels, times and lens. aim.cpp has its orientation.

#include "camera/camera.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

void require(bool holds, const char* code, const char* field, const std::string& detail) {
  if (!holds) throw SpecError(code, {{}, field}, detail);
}

void check_dimension(const TrackPtr& channel, std::size_t dimension, const char* field) {
  require(!channel || channel->dimension() == dimension, "shape_mismatch", field,
          std::string(field) + (dimension == 1 ? " takes one number." : " takes three numbers: [x, y, z]."));
}

void check(const CameraSpec& spec) {
  require(spec.position != nullptr, "missing_field", "position",
          "A camera needs a position: on its keys, as a constant, or as a track.");
  require(!spec.target || !spec.rotation, "conflicting_fields", "target",
          "A camera is aimed by a target or by a rotation, not both. Remove one; roll tilts a camera that "
          "has a target.");
  require(!spec.fov || !spec.focal_length, "conflicting_fields", "focal_length",
          "fov and focal_length say the same thing. Give only one of them.");
  check_dimension(spec.position, 3, "position");
  check_dimension(spec.target, 3, "target");
  check_dimension(spec.roll, 1, "roll");
  check_dimension(spec.fov, 1, "fov");
  check_dimension(spec.focal_length, 1, "focal_length");
  check_dimension(spec.focus_distance, 1, "focus_distance");
  require(spec.sensor_height > 0, "out_of_range", "sensor_height",
          "sensor_height must be positive, in millimetres.");
  require(spec.aspect > 0, "out_of_range", "aspect",
          "aspect must be positive: the picture's width over its height.");
  require(*spec.near > 0, "out_of_range", "near", "near must be positive.");
  require(*spec.far > *spec.near, "out_of_range", "far",
          "far is " + number_text(*spec.far) + ". Make it greater than near, which is " +
              number_text(*spec.near) + ".");
  require(norm(to_vector(*spec.up)) > 0, "out_of_range", "up",
          "up is all zeros. Give a direction, such as [0, 1, 0].");
}

Span span_of(const std::vector<const Journey*>& journeys) {
  std::optional<Span> all;
  for (const Journey* journey : journeys) {
    const Span& span = journey->span();
    if (span.duration() == 0) continue;
    if (!all) all = span;
    all->start = std::min(all->start, span.start);
    all->end = std::max(all->end, span.end);
  }
  return all.value_or(journeys.front()->span());
}

}  // namespace

Camera::Camera(CameraSpec spec) : spec_(std::move(spec)) {
  const Frustum usual;
  spec_.near = spec_.near.value_or(convert_length(usual.near, Space::gltf, space()));
  spec_.far = spec_.far.value_or(convert_length(usual.far, Space::gltf, space()));
  spec_.up = spec_.up.value_or(up_of(space()));
  check(spec_);
  up_ = in_gltf(to_vector(*spec_.up) / norm(to_vector(*spec_.up)));
  for (const TrackPtr& channel :
       {spec_.position, spec_.target, spec_.roll, spec_.fov, spec_.focal_length, spec_.focus_distance}) {
    if (channel) journeys_.push_back(&channel->journey());
  }
  if (spec_.rotation) journeys_.push_back(&spec_.rotation->journey());
  span_ = spec_.span.value_or(span_of(journeys_));
  require(std::isfinite(span_.duration()), "overflow", "keys",
          "The camera's duration overflows. Use smaller times.");
}

bool Camera::is_prepared() const {
  const bool looks_along_path = !spec_.target && !spec_.rotation;
  if (looks_along_path && !position().journey().is_measured()) return false;
  if (spec_.horizon == Horizon::transport && !spec_.rotation && !transport_.ready()) return false;
  return std::ranges::all_of(journeys_, [](const Journey* journey) {
    return journey->pacing().kind == Pacing::Kind::keyed || journey->is_measured();
  });
}

Jet Camera::channel_time(double time, Side side) const {
  return is_retimed() ? position().journey().keyed_time(time, side) : Jet{time, 1};
}

Quat Camera::orientation(double time, Space space, Side side) const {
  // Keyed rotations that need no conversion keep their bits.
  if (spec_.rotation && !spec_.roll) {
    return convert_orientation(spec_.rotation->at(channel_time(time, side).value, side), spec_.space, space);
  }
  return convert_orientation(rotation(time, side), Space::gltf, space);
}

Pose Camera::pose(double time, Space space, Side side) const {
  return {space, convert_point(to_vec3(position().at(time, 0, side)), spec_.space, space),
          orientation(time, space, side)};
}

double Camera::fov(double time, Side side) const {
  if (!spec_.fov && !spec_.focal_length) return Frustum{}.fov;
  return fov_from(
      (spec_.fov ? spec_.fov : spec_.focal_length)->at(channel_time(time, side).value, 0, side)[0]);
}

double Camera::focal_length(double time) const {
  const double keyed =
      spec_.focal_length ? spec_.focal_length->at(channel_time(time, Side::leaving).value)[0] : 0;
  return keyed > 0 ? keyed : focal_length_from_fov(fov(time), spec_.sensor_height);
}

double Camera::focus_distance(double time, Space space) const {
  constexpr double kDefaultMetres = 10;
  if (spec_.focus_distance) {
    return convert_length(std::max(0.0, spec_.focus_distance->at(channel_time(time, Side::leaving).value)[0]),
                          spec_.space, space);
  }
  if (spec_.target) return convert_length(norm(to_vector(to_target(time))), spec_.space, space);
  return convert_length(kDefaultMetres, Space::gltf, space);
}

Frustum Camera::frustum(double time, Space space) const {
  return {fov(time), spec_.aspect, convert_length(*spec_.near, spec_.space, space),
          convert_length(*spec_.far, spec_.space, space)};
}

std::vector<double> Camera::knots() const {
  std::vector<double> all;
  for (const Journey* journey : journeys_) {
    std::vector<double> own =
        unroll_knots(journey->span(), journey->knots(), span_.start, span_.end, kMostPieces);
    if (journey != journeys_.front() && is_retimed()) own = position().journey().paced_times(own);
    all.insert(all.end(), own.begin(), own.end());
  }
  sort_unique(all);
  return all;
}

std::vector<Joint> Camera::joints() const {
  std::vector<Joint> all;
  for (const Journey* journey : journeys_) {
    const Timeline& timeline = journey->timeline();
    const auto add = [&](const Joint& joint) {
      double time = journey->paced_time(joint.time);
      if (journey != journeys_.front() && is_retimed()) time = position().journey().paced_time(time);
      if (joint.time > span_.start && joint.time < span_.end) all.push_back({time, joint.cut});
    };
    for (const Joint& joint : timeline.joints()) add(joint);
    if (timeline.span().duration() == 0) continue;
    add({timeline.span().start, timeline.rates().front() == 0});
    add({timeline.span().end, timeline.rates().back() == 0});
  }
  std::ranges::sort(all, [](const Joint& a, const Joint& b) {
    return a.time < b.time || (a.time == b.time && a.cut && !b.cut);
  });
  all.erase(std::ranges::unique(all, {}, &Joint::time).begin(), all.end());
  return all;
}

}  // namespace keyrail
