#include "document/change/key_edit.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "document/change/camera_keys.hpp"
#include "document/change/recompile.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/compile/check.hpp"
#include "document/json/text.hpp"

namespace keyrail {
namespace {

KeyEdit read_edit(const Document& document, const JsonSource& source, KeyOwner owner) {
  KeyEdit edit;
  JsonOutline outline =
      read_json(source, owner, [&](const Key& key) { edit.keys.emplace_back(key, 0, edit.keys.size()); });
  Fields(outline.header, "")
      .allow_only(std::array<std::string_view, 1>{"keys"},
                  R"(a key edit, which is {"keys": [...]} or a bare array)");
  edit.pointer = outline.has_keys ? outline.keys_pointer : "/keys";
  if (edit.keys.empty())
    throw Problem::in_body("no_keys", edit.pointer, "The edit has no keys. Send at least one.");

  for (SentKey& sent : edit.keys) {
    sent.time = checked_time(sent.key(), document.keys.rate, [&] { return below(edit.pointer, sent.index); });
  }
  const auto place = [](const SentKey& sent) { return std::pair(sent.time, sent.cut); };
  std::ranges::stable_sort(edit.keys, {}, place);
  if (const auto twin = std::ranges::adjacent_find(edit.keys, {}, place); twin != edit.keys.end()) {
    const SentKey& later = *(twin + 1);
    throw Problem::in_body("duplicate_time",
                           field_pointer(later.key(), below(edit.pointer, later.index), "time"),
                           "Two keys are at time " + number_text(later.time) +
                               R"(. Move one, or give the later "cut": true to jump there.)");
  }
  return edit;
}

/// The JSON pointer into the request body for a fault in the edited list. Only keys that the request sent can
/// be pointed at.
Pointer locate_sent(const KeyEdit& edit, const KeyList& keys, const Setting& place) {
  if (!place.key) return std::nullopt;
  const Key key = keys.at(*place.key);
  const auto [first, last] = std::ranges::equal_range(edit.keys, keys.time_of(key), {}, &SentKey::time);
  if (first == last) return std::nullopt;
  const SentKey& sent = key.is_cut() ? *(last - 1) : *first;
  const Key as_sent = sent.key();
  const bool is_value = as_sent.has(KeyField::value) && find_channel(place.field) != nullptr;
  return field_pointer(as_sent, below(edit.pointer, sent.index), is_value ? "value" : place.field);
}

void check_size(const Document& before, const Document& after, const Limits& limits,
                const std::string& pointer) {
  std::size_t most_keys = after.keys.size();
  for (const auto& [name, keys] : after.channel_keys) most_keys = std::max(most_keys, keys.size());
  if (most_keys > limits.keys) {
    throw Problem::in_body("too_many_keys", pointer,
                           "The document would have more than " + std::to_string(limits.keys) +
                               " keys. Split it, or raise --max-keys.");
  }
  const std::size_t bytes = packed_size(after);
  if (bytes >> 20U >= limits.edited_mb && bytes > packed_size(before)) {
    throw Problem::in_body("too_many_keys", pointer,
                           "The document's keys would take more than " + std::to_string(limits.edited_mb) +
                               " MiB. Split it, or raise --max-edited-mb.");
  }
}

/// Keys take the place of a channel's constant. Returns a warning for each such constant.
std::vector<Warning> drop_keyed_constants(Document& camera, const KeyEdit& edit, const CameraChannel* only) {
  std::vector<Warning> warnings;
  for (const CameraChannel& channel : kCameraChannels) {
    const std::string member = member_of(camera.header, channel);
    const Fields fields(camera.header, "");
    if (!fields.has(member) || fields.is_object(member)) continue;
    const auto first = std::ranges::find_if(
        edit.keys, [&](const SentKey& sent) { return &channel == only || sent.key().gives(channel); });
    if (first == edit.keys.end()) continue;
    warnings.push_back({"dropped",
                        "The camera's constant " + member + ", " + camera.header.find(member)->json +
                            ", gave way to these keys. To keep it at other times, key it there too.",
                        below(edit.pointer, first->index)});
    camera.header.erase(member);
  }
  return warnings;
}

const Span* span_of(const Camera& camera, const CameraChannel& channel) {
  const CameraSpec& spec = camera.spec();
  if (channel.track == nullptr) return spec.rotation ? &spec.rotation->span() : nullptr;
  return spec.*channel.track ? &(spec.*channel.track)->span() : nullptr;
}

bool follows(const Camera& camera, const CameraChannel& channel) {
  const CameraSpec& spec = camera.spec();
  return (channel.track == &CameraSpec::position && spec.position_follows) ||
         (channel.track == &CameraSpec::target && spec.target_follows);
}

/// The span that some channel other than `edited` had before, if it has changed. Otherwise null.
const Span* changed_span(const Camera& before, const Camera& after, const CameraChannel& edited) {
  constexpr double kRounding = 1e-12;
  for (const CameraChannel& channel : kCameraChannels) {
    const Span* was = span_of(before, channel);
    if (&channel == &edited || was == nullptr || follows(before, channel)) continue;
    if (std::abs(span_of(after, channel)->end - was->end) >
        kRounding * (std::abs(was->end) + was->duration()))
      return was;
  }
  return nullptr;
}

/// A closed camera's channels share a period, which by default follows from all their keys. So that editing
/// one channel does not retime the others, the period is written into the camera if it would change.
Checked check_channel_edit(const Document& camera, const Camera& before, const CameraChannel& edited,
                           const std::function<Checked(Document)>& check) {
  Checked checked = check(camera);
  const Span* lap = changed_span(before, *checked.model.camera(), edited);
  if (lap == nullptr) return checked;
  const auto refusal = [] {
    return Problem::in_body(
        "conflicting_fields", std::nullopt,
        "A closed camera's channels share one lap, and this would change it for the others. "
        "Keep the channel within the lap, and alike at both ends if the last key is the seam.");
  };
  Document pinned = camera;
  pinned.header.set("period", json_number(lap->duration()));
  try {
    checked = check(std::move(pinned));
  } catch (const Problem&) {
    throw refusal();
  }
  if (changed_span(before, *checked.model.camera(), edited) != nullptr) throw refusal();
  return checked;
}

Checked check_edited(const Document& before, const Model& compiled, Document after, const CameraChannel* only,
                     const KeyLocator& locate, const Resolver& resolve) {
  const auto check = [&](Document edited) {
    return recompile(before, compiled, std::move(edited), locate, resolve);
  };
  drop_empty_channels(after);
  if (only == nullptr || !compiled.camera()) return check(std::move(after));
  return check_channel_edit(after, *compiled.camera(), *only, check);
}

Model model_of(const Document& document, const Model* compiled, const Resolver& resolve) {
  return compiled != nullptr
             ? *compiled
             : check_with(compile_motion, document, {}, Limits::none(), Origin::sent, resolve).model;
}

}  // namespace

Checked add_keys(const Document& document, std::string body, const Limits& limits, const Model* compiled,
                 const CameraChannel* only, const Resolver& resolve) {
  const KeyEdit edit = read_edit(document, {decode_text(std::move(body)), limits},
                                 only != nullptr ? KeyOwner::both : key_owner(document.collection));
  const Model model = model_of(document, compiled, resolve);
  Document edited = document;
  std::vector<Warning> warnings;
  if (model.camera()) {
    warnings = drop_keyed_constants(edited, edit, only);
    if (only != nullptr) detach_channel(edited, *only);
    merge_camera_keys(edited, *model.camera(), edit, only);
  } else {
    edited.keys = merge_keys(document.keys, edit.keys);
  }
  check_size(document, edited, limits, edit.pointer);

  try {
    Checked checked = check_edited(document, model, std::move(edited), only,
                                   std::bind_front(locate_sent, std::cref(edit)), resolve);
    std::erase_if(checked.warnings, [](const Warning& warning) { return !warning.pointer; });
    checked.warnings.insert(checked.warnings.end(), warnings.begin(), warnings.end());
    return checked;
  } catch (const Problem& problem) {
    // The document was valid before, so the edit caused any fault, even one that shows at another key.
    if (problem.pointer() && (problem.pointer()->starts_with(edit.pointer + '/')) &&
        parse_number(problem.pointer()->substr(edit.pointer.size() + 1, 1))) {
      throw;
    }
    const SentKey& first = edit.keys.front();
    const bool has_value = first.key().has(KeyField::value);
    throw Problem::in_body(
        problem.code(),
        field_pointer(first.key(), below(edit.pointer, first.index), has_value ? "value" : ""),
        problem.what());
  }
}

std::optional<Checked> remove_keys(const Document& document, double from, double to, const Model* compiled,
                                   const CameraChannel* only, const Resolver& resolve) {
  Document edited = document;
  if (only != nullptr) detach_channel(edited, *only);
  std::size_t removed = 0;
  const auto remove_from = [&](KeyList& keys) {
    removed += keys.size();
    keys = without_range(keys, from, to);
    removed -= keys.size();
  };
  if (only == nullptr) remove_from(edited.keys);
  for (auto& [member, keys] : edited.channel_keys) {
    if (only == nullptr || member == member_of(edited.header, *only)) remove_from(keys);
  }
  if (removed == 0) return std::nullopt;

  try {
    Checked checked = check_edited(
        document, model_of(document, compiled, resolve), std::move(edited), only,
        [](const KeyList&, const Setting&) { return Pointer{}; }, resolve);
    checked.warnings.clear();
    return checked;
  } catch (const Problem& problem) {
    throw Problem::in_body(problem.code(), std::nullopt,
                           std::string("Those keys cannot be removed. ") + problem.what());
  }
}

}  // namespace keyrail
