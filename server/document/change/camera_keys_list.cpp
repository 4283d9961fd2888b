#include <algorithm>
#include <cmath>
#include <utility>

#include "document/change/camera_keys.hpp"
#include "document/change/changed_range.hpp"
#include "document/compile/camera_channels.hpp"

namespace keyrail {
namespace {

bool same_rate(const std::optional<FrameRate>& a, const std::optional<FrameRate>& b) {
  return a && b && a->frames == b->frames && a->seconds == b->seconds;
}

/// Steps through one list of keys.
class KeyCursor {
 public:
  /// `channel` is null for the camera's own keys.
  KeyCursor(const KeyList& keys, const CameraChannel* channel, bool values_are_angles)
      : keys_(&keys), channel_(channel), values_are_angles_(values_are_angles) {
    advance();
  }

  [[nodiscard]] bool at_end() const { return at_end_; }
  [[nodiscard]] const Key& key() const { return key_; }
  [[nodiscard]] const CameraChannel* channel() const { return channel_; }
  /// The time, and whether the key is a cut. Keys with the same place become one.
  [[nodiscard]] std::pair<double, bool> place() const { return place_; }

  void advance() {
    if (rest_.empty() && page_ < keys_->pages.size()) rest_ = keys_->pages[page_++]->bytes;
    at_end_ = rest_.empty();
    if (at_end_) return;
    key_.unpack(rest_);
    const double time = keys_->time_of(key_);
    // In a track, a cut counts only after another key at its time.
    place_ = {time, key_.is_cut() && (channel_ == nullptr || time == place_.first)};
  }

  /// Gives `shown` this key's time, as a frame if that means the same for the camera.
  void copy_time(Key& shown, const std::optional<FrameRate>& camera_rate) const {
    if (key_.has(KeyField::frame) && same_rate(keys_->rate, camera_rate)) {
      shown.copy(KeyField::frame, key_);
    } else {
      shown.set_number(KeyField::time, place_.first);
    }
    if (place_.second) shown.set_number(KeyField::cut, 1);
  }

  /// For a key of a channel's track: gives `shown` the value, under the name that a camera's key has for it.
  void copy_value(Key& shown) const {
    shown.copy(KeyField::euler, key_);
    if (!key_.has(KeyField::value)) return;
    if (channel_->dimension == 1) {
      shown.set_number(field_of(*channel_), key_.number(KeyField::value));
    } else {
      shown.set_array(values_are_angles_ ? KeyField::euler : field_of(*channel_), key_.row(KeyField::value));
    }
  }

 private:
  const KeyList* keys_;
  const CameraChannel* channel_;
  bool values_are_angles_;
  std::size_t page_ = 0;
  std::string_view rest_;
  Key key_;
  std::pair<double, bool> place_{NAN, false};
  bool at_end_ = false;
};

/// Whether posting `field` of `shown` back would leave the cursor's key as it is.
bool agrees(const Key& shown, KeyField field, const KeyCursor& cursor) {
  const Key& key = cursor.key();
  if (!key.has(field)) return false;
  if (field == KeyField::ease) return key.ease() == shown.ease();
  if (field == KeyField::interpolation && cursor.channel() != nullptr)
    return key.interpolation() == scheme_for(*cursor.channel(), shown.interpolation());
  return key.number(field) == shown.number(field);
}

Key shared_key(std::span<KeyCursor* const> here, const std::optional<FrameRate>& rate) {
  const KeyCursor& first = *here.front();
  Key shown;
  if (first.channel() == nullptr) {
    shown = first.key();
  } else {
    first.copy_time(shown, rate);
    for (const KeyField field : kSchemeFields) shown.copy(field, first.key());
  }
  for (const KeyCursor* cursor : here) {
    for (const KeyField field : kSchemeFields) {
      if (shown.has(field) && !agrees(shown, field, *cursor)) shown.erase(field);
    }
    if (cursor->channel() == nullptr) continue;
    cursor->copy_value(shown);
    if (field_of(*cursor->channel()) != KeyField::position) continue;
    for (const KeyField field : kHandleFields) shown.copy(field, cursor->key());
  }
  return shown;
}

KeyList all_keys(const Document& camera) {
  std::vector<KeyCursor> cursors{KeyCursor(camera.keys, nullptr, false)};
  for (const CameraChannel& channel : kCameraChannels) {
    const auto track = camera.channel_keys.find(member_of(camera.header, channel));
    if (track != camera.channel_keys.end())
      cursors.emplace_back(track->second, &channel, track->first == "euler");
  }
  KeyList list{{}, camera.keys.rate};
  PageWriter pages(list.pages);
  std::vector<KeyCursor*> here;
  while (true) {
    here.clear();
    for (KeyCursor& cursor : cursors) {
      if (cursor.at_end() || (!here.empty() && here.front()->place() < cursor.place())) continue;
      if (!here.empty() && cursor.place() < here.front()->place()) here.clear();
      here.push_back(&cursor);
    }
    if (here.empty()) break;
    pages.add(here.front()->place().first, shared_key(here, list.rate));
    for (KeyCursor* cursor : here) cursor->advance();
  }
  pages.finish();
  return list;
}

KeyList channel_keys(Document camera, const CameraChannel& channel) {
  detach_channel(camera, channel);
  const std::string member = member_of(camera.header, channel);
  KeyList list{{}, camera.keys.rate};
  PageWriter pages(list.pages);
  for (KeyCursor cursor(camera.channel_keys[member], &channel, member == "euler"); !cursor.at_end();
       cursor.advance()) {
    Key shown;
    cursor.copy_time(shown, list.rate);
    cursor.copy_value(shown);
    for (const KeyField field : kSchemeFields) shown.copy(field, cursor.key());
    for (const KeyField field : kHandleFields) shown.copy(field, cursor.key());
    pages.add(cursor.place().first, shown);
  }
  pages.finish();
  return list;
}

std::size_t listed_in(const Document& camera, const ChangedRange& range) {
  Document excerpt{camera.collection, camera.header, pages_over(camera.keys, range)};
  for (const auto& [name, keys] : camera.channel_keys) excerpt.channel_keys[name] = pages_over(keys, range);
  const KeyList listed = all_keys(excerpt);
  std::size_t count = 0;
  listed.for_each([&](const Key& key) { count += range.contains(listed.time_of(key)) ? 1 : 0; });
  return count;
}

}  // namespace

std::size_t listed_count(const Document& after, const Document& before, std::size_t count) {
  if (after.channel_keys.empty()) return after.keys.size();
  const auto name = [](const auto& entry) { return entry.first; };
  if (!std::ranges::equal(before.channel_keys, after.channel_keys, {}, name, name) ||
      before.header.json() != after.header.json())
    return all_keys(after).size();
  ChangedRange all{INFINITY, -INFINITY};
  const auto add = [&](const std::optional<ChangedRange>& range) {
    if (range) all = {std::min(all.from, range->from), std::max(all.to, range->to)};
  };
  add(changed_range(before.keys, after.keys));
  for (const auto& [member, keys] : after.channel_keys)
    add(changed_range(before.channel_keys.at(member), keys));
  return all.from < all.to ? count - listed_in(before, all) + listed_in(after, all) : count;
}

KeyList listed_keys(const Document& document, const CameraChannel* only) {
  if (only != nullptr) return channel_keys(document, *only);
  return document.channel_keys.empty() ? document.keys : all_keys(document);
}

}  // namespace keyrail
