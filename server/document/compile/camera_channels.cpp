#include "document/compile/camera_channels.hpp"

#include <utility>

#include "curve/base/work_watch.hpp"
#include "document/source/key_matrix.hpp"

namespace keyrail {
namespace {

TrackDraft empty_draft(const CameraChannel& channel, const ChannelDefaults& defaults) {
  return {.is_rotation = field_of(channel) == KeyField::rotation,
          .axes = euler_axes(defaults.space, defaults.euler_order)};
}

Vector channel_value(const Key& key, std::size_t index, const CameraChannel& channel, RotationNumbers numbers,
                     const EulerAxes& axes) {
  const KeyField field = field_of(channel);
  if (key.has(KeyField::matrix) && (field == KeyField::position || field == KeyField::rotation)) {
    Key expanded = key;
    expand_matrix(expanded, index);
    return Vector(expanded.row(field));
  }
  if (field == KeyField::rotation) return rotation_value(key, index, field, numbers, axes);
  if (key.row(field).size() == channel.dimension) return Vector(key.row(field));
  const std::string name(channel.name);
  throw SpecError(
      "shape_mismatch", {index, name},
      name + (channel.dimension == 2 ? " takes two numbers: [x, y]." : " takes three numbers: [x, y, z]."));
}

bool any_euler(const KeyList& keys) {
  bool found = false;
  keys.for_each([&](const Key& key) { found = found || key.has(KeyField::euler); });
  return found;
}

/// Which channels the camera's own keys give, so that the keys are read once for each of those only.
std::array<bool, kCameraChannels.size()> keyed_channels(const KeyList& keys) {
  std::array<bool, kCameraChannels.size()> is_keyed{};
  keys.for_each([&](const Key& key) {
    for (std::size_t i = 0; i < is_keyed.size(); ++i)
      is_keyed[i] = is_keyed[i] || key.gives(kCameraChannels[i]);
  });
  return is_keyed;
}

Channel from_keys(const KeyList& keys, const CameraChannel& channel, const ChannelDefaults& defaults,
                  const Context& context) {
  const KeyField field = field_of(channel);
  TrackDraft draft = empty_draft(channel, defaults);
  TrackSpec& spec = draft.spec;
  spec.settings = defaults.settings;
  spec.settings.interpolation = scheme_for(channel, spec.settings.interpolation);
  const RotationNumbers numbers =
      draft.is_rotation ? rotation_numbers(keys, field, defaults.shortest) : RotationNumbers::quaternion;

  auto sources = std::make_shared<std::vector<std::size_t>>();
  const Locator locate = [sources, name = std::string(channel.name),
                          outer = context.locate](const Setting& place) {
    return outer({place.key ? std::optional(sources->at(*place.key)) : std::nullopt,
                  place.field == "value" ? name : place.field});
  };
  KeySettings settings;
  std::size_t source = 0;
  try {
    keys.for_each([&](const Key& key) {
      WorkWatch::step();
      if (key.gives(channel)) {
        const std::size_t index = spec.keys();
        sources->push_back(source);
        spec.add_key(keys.time_of(key), channel_value(key, index, channel, numbers, draft.axes));
        settings.copy_scheme(key, spec, index);
        if (key.has(KeyField::interpolation))
          spec.interpolation.set(index, scheme_for(channel, key.interpolation()));
        if (field == KeyField::position) KeySettings::copy_handles(key, spec, index, channel.dimension);
        if (key.is_cut() && index > 0) spec.cut.set(index, true);
      }
      ++source;
    });
    spec.check();
  } catch (const SpecError& error) {
    throw Problem::in_body(error.code(), locate(error.place()), error.what());
  }
  if (defaults.unwrap && (field == KeyField::roll || numbers == RotationNumbers::euler)) unwrap_angles(spec);
  return {&channel, Channel::Source::keys, std::move(draft), locate,
          field == KeyField::rotation && any_euler(keys)};
}

Channel from_constant(const Fields& fields, const std::string& name, const CameraChannel& channel,
                      const ChannelDefaults& defaults) {
  TrackDraft draft = empty_draft(channel, defaults);
  draft.spec.add_key(0, *fields.numbers(name, name == "euler" ? 3 : channel.dimension));
  return {&channel, Channel::Source::constant, std::move(draft),
          [pointer = fields.pointer(name)](const Setting&) { return pointer; }, name == "euler"};
}

/// The track in a camera's member, with its keys from wherever they are.
Parsed read_member(Document& camera, const std::string& name, const Context& context) {
  Parsed track = parse_document(
      Collection::tracks, {camera.header.find(name)->json, context.limits, below(context.pointer, name)},
      camera.keys.rate);
  KeyList& keys = track.document.keys;
  if (const auto held = camera.channel_keys.find(name);
      keys.pages.empty() && held != camera.channel_keys.end()) {
    keys.pages = held->second.pages;
    track.locate = [name, outer = context.locate](const Setting& place) {
      return outer({place.key, place.key || !place.field.empty() ? name + '/' + place.field : name});
    };
  } else if (!context.locate({})) {
    // The camera's members are not in the body.
    track.locate = [](const Setting&) { return Pointer{}; };
  }
  return track;
}

ChannelRole role_of(const std::string& name, const ChannelDefaults& defaults) {
  ChannelRole role{.space = defaults.space, .euler_order = defaults.euler_order, .unwrap = defaults.unwrap};
  if (name == "roll") role.values = ChannelRole::Values::roll;
  if (name == "rotation") role.values = ChannelRole::Values::rotation;
  if (name == "euler") role.values = ChannelRole::Values::euler;
  return role;
}

Channel from_track(Document& camera, const std::string& name, const CameraChannel& channel,
                   const ChannelDefaults& defaults, const Context& context) {
  const std::string pointer = below(context.pointer, name);
  Parsed track = read_member(camera, name, context);
  TrackDraft draft = draft_track(track.document, context.inner(pointer, track.locate, context.warnings),
                                 role_of(name, defaults));
  if (draft.is_rotation != (field_of(channel) == KeyField::rotation))
    throw Problem::in_body("conflicting_fields", below(pointer, "kind"),
                           name + " cannot be a rotation track.");

  TrackSettings& settings = draft.spec.settings;
  if (!settings.before) settings.before = defaults.settings.before;
  if (!settings.after) settings.after = defaults.settings.after;
  if (track.document.header.find("closed") == nullptr) settings.closed = defaults.settings.closed;

  camera.header.set(name, track.document.header.json());
  const bool has_euler_angles = draft.is_rotation && (name == "euler" || any_euler(track.document.keys));
  Locator locate = track.locate;
  if (draft.form) {
    locate = [locate](const Setting& place) { return locate(place.key ? Setting{{}, "curve"} : place); };
  } else {
    camera.channel_keys[name] = std::move(track.document.keys);
  }
  return {&channel, Channel::Source::track, std::move(draft), std::move(locate), has_euler_angles};
}

}  // namespace

std::string member_of(const Header& camera, const CameraChannel& channel) {
  const bool is_euler = field_of(channel) == KeyField::rotation && camera.find("euler") != nullptr;
  return is_euler ? "euler" : std::string(channel.name);
}

Interpolation scheme_for(const CameraChannel& channel, Interpolation scheme) {
  if (channel.is_monotone() && is_cubic(scheme)) return Interpolation::monotone;
  // The keys' tangents are the position's, so a rotation computes its own, on the sphere.
  return field_of(channel) == KeyField::rotation && has_handles(scheme) ? Interpolation::catmull_rom : scheme;
}

std::vector<Channel> read_channels(Document& document, const ChannelDefaults& defaults,
                                   const Context& context) {
  const Fields fields(document.header, context.pointer);
  if (fields.has("rotation") && fields.has("euler")) {
    fields.refuse("conflicting_fields", "euler",
                  "The camera has both a rotation and Euler angles. Remove one.");
  }
  std::erase_if(document.channel_keys, [&](const auto& entry) { return !fields.is_object(entry.first); });

  const auto is_keyed = keyed_channels(document.keys);
  std::vector<Channel> channels;
  for (std::size_t i = 0; i < kCameraChannels.size(); ++i) {
    const CameraChannel& channel = kCameraChannels[i];
    const std::string name = member_of(document.header, channel);
    if (is_keyed[i]) {
      channels.push_back(from_keys(document.keys, channel, defaults, context));
      if (!fields.has(name)) continue;
      throw Problem::in_body("conflicting_fields", channels.back().locate({0, "value"}),
                             name + " is given both on the camera and on its keys. Remove one of them.");
    }
    if (is_follow(document.header, name)) {
      if (name == "position" || name == "target") continue;
      throw Problem::in_body("unknown_field", below(fields.pointer(name), "follow"),
                             "Only position and target can follow a track. Give " + name + " its own keys.");
    }
    if (fields.is_object(name)) {
      channels.push_back(from_track(document, name, channel, defaults, context));
    } else if (fields.has(name)) {
      channels.push_back(from_constant(fields, name, channel, defaults));
    }
  }
  return channels;
}

}  // namespace keyrail
