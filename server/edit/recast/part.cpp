#include "edit/recast/part.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "edit/recast/key_rows.hpp"

namespace keyrail {

PartMotion::PartMotion(const Model& model, const CameraChannel* channel) : channel_(channel) {
  if (channel == nullptr) {
    values_ = model.track().get();
    rotation_ = model.rotation().get();
    return;
  }
  const Camera& camera = *model.camera();
  if (channel->track == nullptr) {
    rotation_ = camera.spec().rotation.get();
  } else {
    values_ = (camera.spec().*channel->track).get();
  }
  if (camera.is_retimed() && channel->track != &CameraSpec::position) retimer_ = &camera;
}

Vector PartMotion::at(double time, Side side) const {
  if (retimer_ != nullptr) time = retimer_->channel_time(time, side).value;
  if (rotation_ != nullptr) return to_vector(rotation_->at(time, side));
  Vector value = values_->at(time, 0, side);
  for (double& x : value) x = clamp_to_range(x, channel_ != nullptr ? channel_->range : ValueRange::any);
  return value;
}

double PartMotion::keyed_time(double time, Side side) const {
  if (retimer_ != nullptr) time = retimer_->channel_time(time, side).value;
  return journey().pacing().moves_keys() ? journey().keyed_time(time, side).value : time;
}

Signal PartMotion::signal(double from, double to) const {
  Signal signal = rotation_ != nullptr ? signal_of(*rotation_, from, to) : signal_of(*values_, from, to);
  signal.at = [*this](double time, Side side) { return at(time, side); };
  if (retimer_ != nullptr) {
    signal.knots = unroll_knots(retimer_->span(), retimer_->knots(), from, to, kMostPieces);
  }
  return signal;
}

Rewrite fit_track(const Signal& signal, const Journey& outside, ValueForm form, const CameraChannel* channel,
                  const ReduceOptions& options) {
  // Half the tolerance is kept for moving keys back into the channel's range.
  const ValueRange range = channel != nullptr ? channel->range : ValueRange::any;
  ReduceOptions within = options;
  if (range != ValueRange::any) within.accuracy.tolerance /= 2;

  Motion motion = motion_of(fit_beziers(signal, within.source_accuracy()), signal.metric, outside);
  const auto is_outside = [&](double time) {
    return time <= signal.knots.front() || time > signal.knots.back();
  };
  std::erase_if(motion.cuts, is_outside);
  const Span& lap = outside.span();
  motion.closed = motion.closed && signal.knots.front() == lap.start && signal.knots.back() == lap.end;
  Reduction fitted = reduce(motion, within);
  double moved = 0;
  for (double& value : fitted.spec.values) {
    moved = std::max(moved, std::abs(clamp_to_range(value, range) - value));
    value = clamp_to_range(value, range);
  }
  return {track_document(fitted.spec, form), fitted.max_error + moved};
}

Vector tangent_at(const Part& part, double time, Side side, Interpolation scheme) {
  const RotationTrack* rotation = part.motion.rotation();
  const Curve& curve = part.motion.curve();
  if (rotation == nullptr || rotation->is_euler() || has_handles(scheme)) return curve.at(time, 1, side);
  // On the sphere a tangent is the derivative of the key's own quaternion.
  const Quat key = to_quat(curve.at(time, 0, side));
  return to_vector(Quat(0, rotation->angular_velocity(time, side)) * key * 0.5);
}

void freeze_tangents(Key& key, const Part& part, std::optional<Interpolation> arriving,
                     std::optional<Interpolation> leaving) {
  const double time = part.track.keys.time_of(key);
  const bool is_array = !key.has(KeyField::value) || key.is_array(KeyField::value);
  const auto freeze = [&](KeyField field, KeyField handle, std::optional<Interpolation> scheme, Side side) {
    if (!scheme || !is_cubic(*scheme) || key.has(field)) return;
    if (key.has(handle) && scheme_info(*scheme).takes_handle_offsets) return;
    set_field(key, field, tangent_at(part, time, side, *scheme), is_array);
  };
  freeze(KeyField::in, KeyField::in_handle, arriving, Side::arriving);
  freeze(KeyField::out, KeyField::out_handle, leaving, Side::leaving);
}

bool is_track(const Document& camera, const std::string& member) {
  const Member* found = camera.header.find(member);
  return found != nullptr && found->json.starts_with('{');
}

Document channel_track(const Document& camera, const std::string& member) {
  Document track{Collection::tracks, read_json({camera.header.find(member)->json, Limits::none()}).header};
  if (const auto keys = camera.channel_keys.find(member); keys != camera.channel_keys.end())
    track.keys = keys->second;
  return track;
}

void put_channel_track(Document& camera, const std::string& member, Document track) {
  camera.channel_keys.erase(member);
  camera.header.set(member, track.header.json());
  if (!track.keys.pages.empty()) camera.channel_keys[member] = std::move(track.keys);
}

}  // namespace keyrail
