// Changes how keys are interpolated, wherever the document keeps them. Unlike `set`, it also reaches the keys
// that have a scheme or tangents of their own, so it cures a flaw in the path's shape in any document.

#include <functional>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/compile/track_document.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

constexpr std::array kTcbFields{KeyField::tension, KeyField::continuity, KeyField::bias};

/// The scheme to use in place of a cubic one.
using Replacement = std::function<Interpolation(Interpolation)>;

/// Calls change(header, keys, is_shared) on the part of the document that has a channel. For a camera that is
/// the channel's own track, or else the camera itself, whose keys all channels share.
template <class Change>
void change_channel(Document& document, const CameraChannel& channel, const Change& change) {
  if (document.collection == Collection::tracks) return change(document.header, document.keys, false);
  const std::string name = member_of(document.header, channel);
  const Member* member = document.header.find(name);
  if (member == nullptr) return change(document.header, document.keys, true);
  const auto keys = document.channel_keys.find(name);
  if (keys == document.channel_keys.end()) return;  // A constant, or a free-form curve.
  Header header = parse_document(Collection::tracks, {member->json, Limits::none()}).document.header;
  change(header, keys->second, false);
  document.header.set(name, header.json());
}

/// Replaces every cubic scheme, and removes what shaped its tangents. Returns how many keys had any of that.
std::size_t replace_cubics(Header& header, KeyList& keys, const Replacement& replacement) {
  Fields fields(header, {});
  const Interpolation before = read_settings(fields).interpolation;
  const Interpolation after = is_cubic(before) ? replacement(before) : before;
  if (after != before) fields.respell("interpolation", kInterpolations.name_of(after));
  if (!follows_tcb(after)) {
    for (const KeyField field : kTcbFields) header.erase(info(field).name);
  }

  std::size_t shaped = 0;
  KeyList changed{{}, keys.rate};
  PageWriter pages(changed.pages);
  keys.for_each([&](Key key) {
    WorkWatch::step();
    shaped += key.has_any(kHandleFields) || key.has_any(kTcbFields) ? 1 : 0;
    for (const KeyField field : kHandleFields) key.erase(field);
    for (const KeyField field : kTcbFields) key.erase(field);
    if (key.has(KeyField::interpolation) && is_cubic(key.interpolation()))
      key.set_interpolation(replacement(key.interpolation()));
    pages.add(keys.time_of(key), key);
  });
  pages.finish();
  keys = std::move(changed);
  return shaped;
}

/// Makes Euler angles go the short way. Returns how many keys lost tangents, which were those of the angles.
std::size_t take_shortest(Step& step, Document& document) {
  const CameraPtr& camera = step.model().camera();
  const RotationTrackPtr& rotation = camera ? camera->spec().rotation : step.model().rotation();
  if (!rotation || !rotation->is_euler())
    step.fields.refuse("conflicting_fields", "shortest",
                       "The document has no keys of Euler angles. Leave shortest out.");
  std::size_t shaped = 0;
  change_channel(document, channel_named("rotation"), [&](Header& header, KeyList& keys, bool is_shared) {
    header.set("shortest", "true");
    // A camera's own tangents are its position's.
    if (is_shared) return;
    // A scheme with handles would follow each quaternion's sign, which may be the long way.
    shaped = replace_cubics(header, keys, [](Interpolation scheme) {
      return has_handles(scheme) ? Interpolation::catmull_rom : scheme;
    });
  });
  return shaped;
}

StepResult run_interpolate(Step& step) {
  const std::optional<Interpolation> scheme = step.fields.choice("interpolation", kInterpolations);
  const bool shortest = step.fields.flag("shortest").value_or(false);
  if (!shortest)
    step.require("interpolation", R"(the scheme to use for every cubic segment, such as "centripetal")");
  if (scheme && !is_cubic(*scheme)) {
    step.fields.refuse("out_of_range", "interpolation",
                       "This step replaces one cubic scheme with another. To use " +
                           in_quotes(kInterpolations.name_of(*scheme)) + ", use the step 'set'.");
  }

  StepResult result{step.document()};
  std::size_t shaped = shortest ? take_shortest(step, result.document) : 0;
  if (scheme) {
    if (!step.model().journey().timeline().has_keys())
      step.fields.refuse("conflicting_fields", "interpolation",
                         "A free-form curve has no keys. Apply 'reduce' first.");
    change_channel(result.document, channel_named("position"),
                   [&](Header& header, KeyList& keys, bool /*is_shared*/) {
                     shaped += replace_cubics(header, keys, [&](Interpolation /*old*/) { return *scheme; });
                   });
  }
  if (shaped > 0) {
    result.warnings.push_back({"dropped", "The tangents, handles, weights, tension, continuity and bias of " +
                                              std::to_string(shaped) + (shaped == 1 ? " key" : " keys") +
                                              " were removed."});
  }
  return result;
}

}  // namespace

StepKind interpolate_step() { return {"interpolate", {"interpolation", "shortest"}, run_interpolate}; }

}  // namespace keyrail
