// A camera's lens at any time.

#include <algorithm>

#include "camera/camera.hpp"

namespace keyrail {

double Camera::converted_fov(double zoom) const {
  if (spec_.horizontal_fov)
    return fov_from_horizontal(clamp_to_range(zoom, ValueRange::view_angle), spec_.aspect);
  return fov_from_focal_length(std::max(zoom, 0.0), sensor().picture_height(spec_.aspect));
}

double Camera::fov(double time, Side side) const {
  return zoom_ != nullptr ? fov_from(zoom_->at(channel_time(time, side).value, 0, side)[0]) : Frustum{}.fov;
}

double Camera::horizontal_fov(double time) const {
  if (!spec_.horizontal_fov) return horizontal_from_fov(fov(time), spec_.aspect);
  return clamp_to_range(zoom_->at(channel_time(time, Side::leaving).value)[0], ValueRange::view_angle);
}

double Camera::focal_length(double time, const Sensor& other) const {
  const double height = other.picture_height(spec_.aspect);
  const double keyed = spec_.focal_length ? zoom_->at(channel_time(time, Side::leaving).value)[0] : 0;
  return keyed > 0 ? keyed * (height / sensor().picture_height(spec_.aspect))
                   : focal_length_from_fov(fov(time), height);
}

double Camera::focus_distance(double time, Space space) const {
  return lens_value(channel_named("focus_distance"), time, space)[0];
}

Vector Camera::lens_value(const CameraChannel& channel, double time, Space space, Side side) const {
  constexpr double kDefaultFocusMetres = 10;
  Vector value(channel.dimension);
  if (const TrackPtr& track = spec_.*channel.track) {
    value = track->at(channel_time(time, side).value, 0, side);
    for (double& x : value) x = clamp_to_range(x, channel.range);
  } else if (channel.track == &CameraSpec::focus_distance) {
    value[0] = spec_.target ? norm(to_vector(to_target(time, side)))
                            : convert_length(kDefaultFocusMetres, Space::gltf, spec_.space);
  } else {
    std::ranges::fill(value, channel.default_value);
  }
  if (channel.unit == CameraChannel::Unit::length) {
    for (double& x : value) x = convert_length(x, spec_.space, space);
  }
  return value;
}

std::vector<const CameraChannel*> Camera::lens_channels() const {
  std::vector<const CameraChannel*> found;
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.role != CameraChannel::Role::lens) continue;
    const bool follows_target = channel.track == &CameraSpec::focus_distance && spec_.target;
    if (spec_.*channel.track || follows_target) found.push_back(&channel);
  }
  return found;
}

Frustum Camera::frustum(double time, Space space) const {
  const Vector shift = lens_value(channel_named("shift"), time, space);
  return {fov(time),
          spec_.aspect,
          convert_length(*spec_.near, spec_.space, space),
          convert_length(*spec_.far, spec_.space, space),
          {shift[0], shift[1]},
          lens_value(channel_named("ortho_height"), time, space)[0]};
}

}  // namespace keyrail
