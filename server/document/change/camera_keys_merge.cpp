#include <utility>

#include "document/change/camera_keys.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/source/key_matrix.hpp"

namespace keyrail {
namespace {

/// The part of an edit that goes to one channel's track.
class TrackEdit {
 public:
  /// With `is_alone`, the edit is for this channel only, so all its settings and tangents are the track's.
  TrackEdit(Document& camera, const CameraChannel& channel, const Camera& compiled, bool is_alone)
      : channel_(&channel), member_(member_of(camera.header, channel)), is_alone_(is_alone) {
    if (const auto found = camera.channel_keys.find(member_); found != camera.channel_keys.end())
      keys_ = found->second;
    has_camera_rate_ = keys_.rate && camera.keys.rate && keys_.rate->fps() == camera.keys.rate->fps();
    if (field_of(channel) == KeyField::rotation) rotation_ = compiled.spec().rotation.get();
  }

  [[nodiscard]] bool is_in_matrix() const {
    return field_of(*channel_) == KeyField::position || field_of(*channel_) == KeyField::rotation;
  }

  /// Takes this channel's fields out of `key`. Returns whether the key has any effect on the track.
  bool take_from(Key& key, const SentKey& sent) {
    Key part;
    const bool removes = take_value(key, part, sent.time);
    const bool has_value = part.has(KeyField::value) || part.has(KeyField::euler);
    const bool takes_handles = is_alone_ || field_of(*channel_) == KeyField::position;
    for (const KeyField field : kSchemeFields) part.copy(field, key);
    part.copy(KeyField::cut, key);
    if (!is_alone_ && key.has(KeyField::interpolation))
      part.set_interpolation(scheme_for(*channel_, key.interpolation()));
    if (!has_value && !is_alone_ && !has_key_for(sent)) return false;

    for (const KeyField field : kHandleFields) {
      if (!takes_handles) break;
      part.copy(field, key);
      key.erase(field);
    }
    if (key.has(KeyField::frame) && has_camera_rate_) {
      part.copy(KeyField::frame, key);
    } else {
      part.set_number(KeyField::time, sent.time);
    }
    sent_.emplace_back(part, sent.time, sent.index).removes = removes && !has_value;
    return true;
  }

  void apply(Document& camera) const {
    if (!sent_.empty()) camera.channel_keys[member_] = merge_keys(keys_, sent_);
  }

 private:
  [[nodiscard]] bool has_key_for(const SentKey& sent) const {
    return keys_.has_key_at(sent.time, true) || (!sent.cut && keys_.has_key_at(sent.time, false));
  }

  /// Returns whether the key has the value as null.
  bool take_value(Key& key, Key& part, double time) const {
    const auto take = [&](KeyField to, KeyField from) {
      if (key.has(from)) part.copy(to, key, from);
      const bool is_null = key.is_null(from);
      key.erase(from);
      return is_null;
    };
    bool is_null = take(KeyField::value, field_of(*channel_));
    if (is_alone_) is_null = take(KeyField::value, KeyField::value) || is_null;
    if (field_of(*channel_) != KeyField::rotation) return is_null;
    is_null = take(KeyField::euler, KeyField::euler) || is_null;
    if (part.has(KeyField::value) != part.has(KeyField::euler)) match_rotation(part, time);
    return is_null;
  }

  /// Rewrites a rotation in the numbers that the track interpolates, so that the rest of it moves as before.
  void match_rotation(Key& part, double time) const {
    const bool is_quaternion = part.has(KeyField::value) && part.row(KeyField::value).size() == 4;
    const KeyField given = part.has(KeyField::value) ? KeyField::value : KeyField::euler;
    Vector numbers(part.row(given));
    const bool is_sound = numbers.size() == (is_quaternion ? 4 : 3) && (!is_quaternion || norm(numbers) > 0);
    bool are_angles = given == KeyField::euler;
    if (rotation_ != nullptr && is_sound) {
      const EulerAxes& axes = rotation_->axes();
      if (is_quaternion && (rotation_->is_euler() || member_ == "euler")) {
        numbers = to_vector(axes.angles_near(normalised(to_quat(numbers)), rotation_->euler(time)));
        are_angles = true;
      } else if (rotation_->is_by_components() && member_ != "euler" && (is_quaternion || are_angles)) {
        // Such a track keeps each quaternion's sign, and the other sign would take the long way round.
        const Quat rotation = is_quaternion ? to_quat(numbers) : axes.rotation(to_vec3(numbers));
        numbers = to_vector(aligned(rotation, rotation_->at(time)));
        are_angles = false;
      }
    }
    const bool is_value = !are_angles || member_ == "euler";
    part.set_array(is_value ? KeyField::value : KeyField::euler, numbers);
    part.set_null(is_value ? KeyField::euler : KeyField::value);
  }

  const CameraChannel* channel_;
  std::string member_;
  bool is_alone_;
  KeyList keys_;
  bool has_camera_rate_ = false;
  const RotationTrack* rotation_ = nullptr;
  std::vector<SentKey> sent_;
};

void refuse_other_channels(const Key& rest, const CameraChannel& only, const std::string& pointer) {
  for (const CameraChannel& channel : kCameraChannels) {
    if (!rest.gives(channel) && !rest.is_null(field_of(channel))) continue;
    throw Problem::in_body("conflicting_fields", field_pointer(rest, pointer, channel.name),
                           "The edit is for the channel " + in_quotes(only.name) + ", but this key gives " +
                               in_quotes(channel.name) +
                               ". Remove that, or leave out the parameter 'channel'.");
  }
}

}  // namespace

void merge_camera_keys(Document& camera, const Camera& compiled, const KeyEdit& edit,
                       const CameraChannel* only) {
  std::vector<TrackEdit> tracks;
  bool expands_matrices = false;
  for (const CameraChannel& channel : kCameraChannels) {
    const bool is_track = Fields(camera.header, "").is_object(member_of(camera.header, channel));
    if (only != nullptr ? &channel != only : !is_track) continue;
    expands_matrices =
        tracks.emplace_back(camera, channel, compiled, only != nullptr).is_in_matrix() || expands_matrices;
  }

  std::vector<SentKey> own;
  for (const SentKey& sent : edit.keys) {
    Key key = sent.key();
    try {
      if (expands_matrices) expand_matrix(key, 0);
    } catch (const SpecError& error) {
      throw Problem::in_body(error.code(), below(below(edit.pointer, sent.index), "matrix"), error.what());
    }
    bool is_used = false;
    for (TrackEdit& track : tracks) is_used = track.take_from(key, sent) || is_used;
    if (only != nullptr) {
      refuse_other_channels(key, *only, below(edit.pointer, sent.index));
    } else if (!is_used || key.gives_any_channel() || camera.keys.has_key_at(sent.time, sent.cut)) {
      own.emplace_back(key, sent.time, sent.index);
    }
  }
  for (const TrackEdit& track : tracks) track.apply(camera);
  if (!own.empty()) camera.keys = merge_keys(camera.keys, own);
}

}  // namespace keyrail
