// Marks the jumps in baked frames as cuts. They are found as the report finds them, so this cures its
// warning.

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "curve/analysis/frames.hpp"
#include "curve/base/work_watch.hpp"
#include "document/change/camera_keys.hpp"
#include "document/compile/camera_channels.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

/// From the time of the frame before each jump to that of the frame after it.
using Jumps = std::map<double, double>;

void add(Jumps& jumps, const std::vector<FrameJump>& found) {
  for (const FrameJump& jump : found) jumps[jump.from] = jump.to;
}

/// The values of one key at the time of another.
Key held_until(Key held, const Key& later) {
  for (const KeyField field : kSchemeFields) held.erase(field);
  for (const KeyField field : kHandleFields) held.erase(field);
  for (const KeyField field : {KeyField::cut, KeyField::time, KeyField::frame}) held.erase(field);
  held.copy(KeyField::time, later);
  held.copy(KeyField::frame, later);
  return held;
}

/// A cut is two keys at one time, so the earlier frame is held and repeated at the time of the later one.
KeyList with_cuts(const KeyList& keys, const Jumps& jumps) {
  if (jumps.empty()) return keys;
  KeyList marked{{}, keys.rate};
  PageWriter pages(marked.pages);
  // Each key is written once the next one is known, since of two at one time it is the second that holds.
  std::optional<Key> previous;
  std::optional<Key> held;
  bool is_new_cut = false;
  const auto write_previous = [&](bool is_last_at_its_time) {
    const double time = keys.time_of(*previous);
    if (is_last_at_its_time && jumps.contains(time)) {
      previous->set_interpolation(Interpolation::step);
      previous->erase(KeyField::ease);
      held = previous;
    }
    pages.add(time, *previous);
  };
  keys.for_each([&](Key key) {
    WorkWatch::step();
    const double time = keys.time_of(key);
    // If there is a cut already where a new one goes, the held frame takes the place of its first key.
    const bool replaces_previous = is_new_cut && time == keys.time_of(*previous);
    if (previous && !replaces_previous) write_previous(time > keys.time_of(*previous));
    is_new_cut = held && time == jumps.at(keys.time_of(*held));
    if (is_new_cut) {
      pages.add(time, held_until(*held, key));
      key.set_number(KeyField::cut, 1);
      held.reset();
    }
    previous = std::move(key);
  });
  // A jump from the last key is in a closed track's closing segment. Holding is all that it needs.
  if (previous) write_previous(true);
  pages.finish();
  return marked;
}

/// A cut is for the whole camera, but only a channel that has both frames can make it without losing a move.
Jumps jumps_of_channel(const Timeline& timeline, const Jumps& jumps) {
  const std::vector<double> times = key_times(timeline);
  Jumps own;
  for (const auto& [from, to] : jumps) {
    const auto frame = std::ranges::lower_bound(times, from);
    if (times.end() - frame >= 2 && frame[0] == from && frame[1] == to) own[from] = to;
  }
  return own;
}

/// Whether the channel has a key on just one side of a jump. Marking that key would change how it moves
/// elsewhere.
bool would_be_cut_wrongly(const Timeline& timeline, const Jumps& own, const Jumps& all) {
  const std::vector<double> times = key_times(timeline);
  const auto has_key_at = [&](double time) { return std::ranges::binary_search(times, time); };
  return std::ranges::any_of(all, [&](const auto& jump) {
    return !own.contains(jump.first) && (has_key_at(jump.first) || has_key_at(jump.second));
  });
}

Jumps cut_camera(Document& document, const CameraSpec& spec) {
  Jumps jumps;
  std::vector<std::pair<const CameraChannel*, const Timeline*>> channels;
  const auto look_at = [&](const CameraChannel& channel, const auto& track) {
    if (!track || track->span().duration() == 0) return;
    add(jumps, unmarked_cuts(*track));
    channels.emplace_back(&channel, &track->curve().timeline());
  };
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.track == nullptr) {
      look_at(channel, spec.rotation);
    } else {
      look_at(channel, spec.*channel.track);
    }
  }

  Jumps of_own_keys;
  for (const auto& [channel, timeline] : channels) {
    const Jumps own = jumps_of_channel(*timeline, jumps);
    const bool is_on_own_keys = document.header.find(member_of(document.header, *channel)) == nullptr;
    if (is_on_own_keys && would_be_cut_wrongly(*timeline, own, jumps)) detach_channel(document, *channel);
    const auto track = document.channel_keys.find(member_of(document.header, *channel));
    if (track != document.channel_keys.end()) {
      track->second = with_cuts(track->second, own);
    } else if (is_on_own_keys) {
      of_own_keys.insert(own.begin(), own.end());
    }
  }
  document.keys = with_cuts(document.keys, of_own_keys);
  return jumps;
}

StepResult run_cuts(Step& step) {
  const Model& model = step.model();
  StepResult result{step.document()};
  Jumps jumps;
  if (model.camera()) {
    jumps = cut_camera(result.document, model.camera()->spec());
  } else {
    add(jumps, model.rotation() ? unmarked_cuts(*model.rotation()) : unmarked_cuts(*model.track()));
    result.document.keys = with_cuts(result.document.keys, jumps);
  }
  std::string times;
  JsonWriter json(times);
  json.begin_array();
  for (const auto& [from, to] : jumps) json.number(to);
  json.end_array();
  result.reached.set("cuts", std::move(times));
  return result;
}

}  // namespace

StepKind cuts_step() { return {"cuts", {}, run_cuts}; }

}  // namespace keyrail
