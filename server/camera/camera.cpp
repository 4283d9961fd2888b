// A camera's set-up, times and poses. aim.cpp has its orientation, and camera_lens.cpp its lens.

#include "camera/camera.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"

namespace keyrail {
namespace {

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
  complete_and_check(spec_);
  up_ = in_gltf(to_vector(*spec_.up) / norm(to_vector(*spec_.up)));
  for (const CameraChannel& channel : kCameraChannels) {
    const Track* track = channel.track != nullptr ? (spec_.*channel.track).get() : nullptr;
    if (track == nullptr) continue;
    journeys_.push_back(&track->journey());
    if (channel.role == CameraChannel::Role::zoom) zoom_ = track;
  }
  if (spec_.rotation) journeys_.push_back(&spec_.rotation->journey());
  span_ = spec_.span.value_or(span_of(journeys_));
  if (!std::isfinite(span_.duration()))
    throw SpecError("overflow", {{}, "keys"}, "The camera's duration overflows. Use smaller times.");
}

void Camera::prepare() const {
  for (const Journey* journey : journeys_) {
    if (journey == journeys_.front() || journey->pacing().kind != Pacing::Kind::keyed) journey->prepare();
  }
  if (spec_.rotation) return;
  if (spec_.horizon == Horizon::transport) {
    (void)transport();
  } else {
    (void)poles();
  }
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
