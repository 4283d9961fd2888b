// A camera's lens at any time.

#include <algorithm>

#include "camera/sequence.hpp"
#include "curve/base/arguments.hpp"

namespace keyrail {

double Camera::converted_fov(double zoom) const {
  if (spec_.horizontal_fov)
    return fov_from_horizontal(clamp_to_range(zoom, ValueRange::view_angle), spec_.aspect);
  return fov_from_focal_length(std::max(zoom, 0.0), sensor().picture_height(spec_.aspect));
}

double Camera::fov(double time, Side side) const {
  if (sequence_) {
    const auto of_shot = [](const Take& take) { return take.camera->fov(take.time, take.side); };
    return clamp_to_range(sequence_->mixed(time, side, of_shot), ValueRange::view_angle);
  }
  return zoom_ != nullptr ? fov_from(zoom_->at(channel_time(time, side).value, 0, side)[0]) : Frustum{}.fov;
}

void Camera::sample_fov(std::span<const double> times, std::span<double> out) const {
  check_output(times.size(), 1, out.size());
  if (!sequence_) {
    sample_zoom(times, out);
    return;
  }
  sequence_->sample(times, 1, out, &Camera::sample_fov,
                    [this](double time, std::span<double> row) { row[0] = fov(time); });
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
  if (sequence_) {
    Vector mix = sequence_->mixed(time, side, [&](const Take& take) {
      return take.camera->lens_value(channel, take.time, space, take.side);
    });
    for (double& x : mix) x = x == channel.default_value ? x : clamp_to_range(x, channel.range);
    return mix;
  }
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

bool Camera::gives(const CameraChannel& channel) const {
  const auto has_it = [&](const Camera* camera) {
    return channel.track != nullptr ? camera->spec_.*channel.track != nullptr
                                    : camera->spec_.rotation != nullptr;
  };
  return sequence_ ? std::ranges::any_of(sequence_->cameras(), has_it) : has_it(this);
}

std::vector<const CameraChannel*> Camera::lens_channels() const {
  std::vector<const CameraChannel*> found;
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.role != CameraChannel::Role::lens) continue;
    const bool follows_target =
        channel.track == &CameraSpec::focus_distance && gives(channel_named("target"));
    if (gives(channel) || follows_target) found.push_back(&channel);
  }
  return found;
}

Frustum Camera::frustum(double time, Space space, Side side) const {
  const Vector shift = lens_value(channel_named("shift"), time, space, side);
  return {fov(time, side),
          spec_.aspect,
          convert_length(*spec_.near, spec_.space, space),
          convert_length(*spec_.far, spec_.space, space),
          {shift[0], shift[1]},
          lens_value(channel_named("ortho_height"), time, space, side)[0]};
}

}  // namespace keyrail
