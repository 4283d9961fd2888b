// A camera's set-up, times and poses. aim.cpp has its aim, camera_lens.cpp its lens, and layers.cpp its shots
// and shake.

#include "camera/camera.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/rig/pieces.hpp"
#include "camera/sequence.hpp"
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

/// In the order of the table of channels, with the rotation's last.
std::vector<const Journey*> journeys_of(const CameraSpec& spec) {
  std::vector<const Journey*> journeys;
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.track != nullptr && spec.*channel.track)
      journeys.push_back(&(spec.*channel.track)->journey());
  }
  if (spec.rotation) journeys.push_back(&spec.rotation->journey());
  return journeys;
}

/// Fills in the position and the target where they follow, over the whole of the camera's span.
void compile_follows(CameraSpec& spec) {
  for (const auto& [follow, name] :
       {std::pair(&spec.position_follows, "position"), std::pair(&spec.target_follows, "target")}) {
    if (*follow && !(*follow)->subject)
      throw SpecError("missing_field", {{}, std::string(name) + "/follow"}, "There is no track to follow.");
  }
  std::vector<const Journey*> journeys = journeys_of(spec);
  if (spec.position_follows) journeys.insert(journeys.begin(), &spec.position_follows->subject->journey());
  if (spec.target_follows) journeys.push_back(&spec.target_follows->subject->journey());
  const auto fill = [&](TrackPtr& track, const std::optional<Follow>& follow, const std::string& channel) {
    if (track || !follow) return;
    const Span whole = spec.span.value_or(span_of(journeys));
    Span span = follow->subject->span();
    span.start = std::min(span.start, whole.start);
    span.end = std::max(span.end, whole.end);
    try {
      track = compile_follow(*follow, span);
    } catch (const SpecError& error) {
      throw SpecError(error.code(), {{}, channel + '/' + error.place().field}, error.what());
    }
  };
  fill(spec.position, spec.position_follows, "position");
  fill(spec.target, spec.target_follows, "target");
}

double largest_magnitude(const CameraSpec& spec) {
  double largest = spec.rotation ? spec.rotation->curve().magnitude() : 0;
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.track != nullptr && spec.*channel.track)
      largest = std::max(largest, (spec.*channel.track)->curve().magnitude());
  }
  if (spec.shake && spec.shake->amount) largest = std::max(largest, spec.shake->amount->curve().magnitude());
  if (!spec.sequence) return largest;
  for (const Shot& shot : spec.sequence->shots) largest = std::max(largest, shot.camera->magnitude());
  return largest;
}

bool is_closed_journey(const Journey* journey) { return journey->timeline().closed(); }

}  // namespace

Camera::Camera(CameraSpec spec) : spec_(std::move(spec)) {
  compile_follows(spec_);
  complete_and_check(spec_);
  up_ = in_gltf(to_vector(*spec_.up) / norm(to_vector(*spec_.up)));
  journeys_ = journeys_of(spec_);
  magnitude_ = largest_magnitude(spec_);
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.role == CameraChannel::Role::zoom && spec_.*channel.track)
      zoom_ = (spec_.*channel.track).get();
  }
  if (spec_.sequence) {
    sequence_ = std::make_unique<const Sequence>(*spec_.sequence, spec_.space, spec_.aspect);
  } else {
    is_retimed_ = spec_.retime && !spec_.position_follows && spec_.position->journey().pacing().moves_keys();
  }
  span_ = spec_.span.value_or(sequence_ ? sequence_->span() : span_of(journeys_));
  if (!std::isfinite(span_.duration()))
    throw SpecError("overflow", {{}, "keys"}, "The camera's duration overflows. Use smaller times.");
  if (!spec_.shake) return;
  const auto lap = std::ranges::find_if(journeys_, is_closed_journey);
  shake_.emplace(*spec_.shake, lap == journeys_.end() ? std::nullopt : std::optional((*lap)->span()));
  if (!shake_->turns() && !shake_->moves()) shake_.reset();
}

Camera::~Camera() = default;

bool Camera::is_closed() const { return std::ranges::any_of(journeys_, is_closed_journey); }

void Camera::prepare() const {
  if (sequence_) {
    for (const Camera* camera : sequence_->cameras()) {
      if (camera->sequence() == nullptr) camera->prepare();
    }
    return;
  }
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
  if (sequence_) {
    return std::ranges::all_of(sequence_->cameras(), [](const Camera* camera) {
      return camera->sequence() || camera->is_prepared();
    });
  }
  const bool looks_along_path = !spec_.target && !spec_.rotation;
  if (looks_along_path && !spec_.position->journey().is_measured()) return false;
  if (spec_.horizon == Horizon::transport && !spec_.rotation && !transport_.ready()) return false;
  return std::ranges::all_of(journeys_, [](const Journey* journey) {
    return journey->pacing().kind == Pacing::Kind::keyed || journey->is_measured();
  });
}

Jet Camera::channel_time(double time, Side side) const {
  return is_retimed() ? spec_.position->journey().keyed_time(time, side) : Jet{time, 1};
}

Jet Camera::target_time(double time, Side side) const {
  return spec_.target_follows ? Jet{time, 1} : channel_time(time, side);
}

bool Camera::is_retimed(const Journey* channel) const {
  const bool follows = spec_.target_follows && channel == &spec_.target->journey();
  return is_retimed() && channel != journeys_.front() && !follows;
}

Pose Camera::pose(double time, Space space, Side side) const {
  return {space, convert_point(position_at(time, 0, side)[0], spec_.space, space),
          orientation(time, space, side)};
}

std::vector<double> Camera::knots(double from, double to, std::size_t octave) const {
  std::vector<double> all = sequence_ ? sequence_->knots(from, to, octave) : std::vector{from, to};
  const auto add = [&](const std::vector<double>& times) {
    all.insert(all.end(), times.begin(), times.end());
  };
  if (shake_) add(shake_->knots(octave, from, to));
  for (const Journey* journey : journeys_) {
    if (!is_retimed(journey)) {
      add(unroll_knots(journey->span(), journey->knots(), from, to, kMostPieces));
      continue;
    }
    // A key outside the range may be reached within it.
    add(spec_.position->journey().paced_times(unroll_knots(journey->span(), journey->knots(),
                                                           std::min(from, span_.start),
                                                           std::max(to, span_.end), kMostPieces)));
  }
  std::erase_if(all, [&](double time) { return time < from || time > to; });
  sort_unique(all);
  return all;
}

std::vector<Joint> Camera::joints() const {
  if (sequence_) return sequence_->joints(span_.start, span_.end);
  std::vector<Joint> all;
  for (const Journey* journey : journeys_) {
    const Timeline& timeline = journey->timeline();
    const auto add = [&](const Joint& joint) {
      double time = journey->paced_time(joint.time);
      if (is_retimed(journey)) time = spec_.position->journey().paced_time(time);
      if (joint.time > span_.start && joint.time < span_.end) all.push_back({time, joint.cut});
    };
    for (const Joint& joint : timeline.joints()) add(joint);
    if (timeline.span().duration() == 0) continue;
    add({timeline.span().start, timeline.rates().front() == 0});
    add({timeline.span().end, timeline.rates().back() == 0});
  }
  sort_joints(all);
  return all;
}

std::vector<Joint> Camera::joints(double from, double to) const {
  return sequence_ ? sequence_->joints(from, to) : unroll_joints(span_, joints(), from, to);
}

}  // namespace keyrail
