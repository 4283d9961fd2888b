#include <optional>
#include <utility>

#include "document/change/camera_keys.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/source/key_matrix.hpp"

namespace keyrail {
namespace {

/// The members of a track that interpolates as the channel does on the camera's own keys. It takes the rest,
/// such as `fps` and `closed`, from the camera.
Header track_header(Header& camera, const CameraChannel& channel) {
  Fields fields(camera, "");
  Header track;
  const auto copy = [&](std::string_view name) {
    if (const Member* member = camera.find(name)) track.members.push_back(*member);
  };
  if (field_of(channel) == KeyField::rotation) {
    track.set("kind", json_string("rotation"));
    copy("shortest");
    camera.erase("shortest");
  }
  const Interpolation scheme = scheme_for(channel, read_settings(fields).interpolation);
  track.set("interpolation", json_string(kInterpolations.name_of(scheme)));
  copy("ease");
  if (!channel.is_monotone()) {
    for (const std::string_view name : {"tension", "continuity", "bias"}) copy(name);
  }
  return track;
}

/// Moves a channel's part of one of the camera's own keys into a key of a track.
Key take_part(Key& shared, const CameraChannel& channel) {
  const KeyField field = field_of(channel);
  if (field == KeyField::position || field == KeyField::rotation) expand_matrix(shared, 0);
  Key part;
  const auto take = [&](KeyField to, KeyField from) {
    part.copy(to, shared, from);
    shared.erase(from);
  };
  for (const KeyField copied : {KeyField::time, KeyField::frame, KeyField::cut, KeyField::ease})
    part.copy(copied, shared);
  if (shared.has(KeyField::interpolation))
    part.set_interpolation(scheme_for(channel, shared.interpolation()));
  if (!channel.is_monotone()) {
    for (const KeyField copied : {KeyField::tension, KeyField::continuity, KeyField::bias})
      part.copy(copied, shared);
  }
  take(KeyField::value, field);
  if (field == KeyField::rotation) take(KeyField::euler, KeyField::euler);
  if (field == KeyField::position) {
    for (const KeyField handle : kHandleFields) take(handle, handle);
  }
  return part;
}

/// Writes a track's keys. On a camera, a cut with no key of the channel at its time holds the value before
/// it. A track has no such rule, so the hold is spelt out: a cut that changes nothing, and then a step.
class TrackWriter {
 public:
  explicit TrackWriter(std::vector<KeyPagePtr>& pages) : pages_(pages) {}

  void add(double time, Key key) {
    if (!last_) key.erase(KeyField::cut);
    if (last_ && key.is_cut() && time > last_time_) hold_until(time, key);
    if (last_) pages_.add(last_time_, *last_);
    last_ = std::move(key);
    last_time_ = time;
  }

  void finish() {
    if (last_) pages_.add(last_time_, *last_);
    pages_.finish();
  }

 private:
  void hold_until(double time, const Key& cut) {
    const auto held_at = [&](const Key& when) {
      Key held;
      for (const KeyField field : {KeyField::time, KeyField::frame}) held.copy(field, when);
      for (const KeyField field : {KeyField::value, KeyField::euler}) held.copy(field, *last_);
      return held;
    };
    if (!last_->is_cut()) {
      pages_.add(last_time_, *last_);
      last_ = held_at(*last_);
      last_->set_number(KeyField::cut, 1);
    }
    last_->erase(KeyField::ease);
    last_->set_interpolation(Interpolation::step);
    pages_.add(last_time_, *last_);
    last_ = held_at(cut);
    last_time_ = time;
  }

  PageWriter pages_;
  std::optional<Key> last_;
  double last_time_ = 0;
};

}  // namespace

void detach_channel(Document& camera, const CameraChannel& channel) {
  const std::string member = member_of(camera.header, channel);
  if (Fields(camera.header, "").is_object(member)) return;
  if (member != channel.name) camera.header.erase(member);

  KeyList own{{}, camera.keys.rate};
  KeyList taken{{}, camera.keys.rate};
  PageWriter own_pages(own.pages);
  TrackWriter track(taken.pages);
  camera.keys.for_each([&](Key key) {
    const double time = camera.keys.time_of(key);
    if (key.gives(channel)) track.add(time, take_part(key, channel));
    if (key.gives_any_channel()) own_pages.add(time, key);
  });
  own_pages.finish();
  track.finish();

  camera.header.set(channel.name, track_header(camera.header, channel).json());
  if (!taken.pages.empty()) camera.keys = std::move(own);
  camera.channel_keys[std::string(channel.name)] = std::move(taken);
}

void drop_empty_channels(Document& camera) {
  std::erase_if(camera.channel_keys, [&](const auto& entry) {
    if (entry.second.pages.empty()) camera.header.erase(entry.first);
    return entry.second.pages.empty();
  });
}

}  // namespace keyrail
