#include "document/compile/camera_channels.hpp"

#include <utility>

namespace keyrail {
namespace {

bool gives(const Key& key, const ChannelInfo& channel) {
  return key.has(channel.field) || (channel.field == KeyField::rotation && key.has(KeyField::euler));
}

/// Roll and lens must not overshoot. A rotation has no tangents of its own, so it stays on the sphere.
Interpolation scheme_for(const ChannelInfo& channel, Interpolation scheme) {
  if (channel.dimension == 1 && is_cubic(scheme)) return Interpolation::monotone;
  return channel.field == KeyField::rotation && has_handles(scheme) ? Interpolation::catmull_rom : scheme;
}

TrackDraft empty_draft(const ChannelInfo& channel, const ChannelDefaults& defaults) {
  return {.is_rotation = channel.field == KeyField::rotation,
          .axes = euler_axes(defaults.space, defaults.euler_order)};
}

Vector channel_value(const Key& key, std::size_t index, const ChannelInfo& channel, RotationNumbers numbers,
                     const EulerAxes& axes) {
  if (channel.field == KeyField::rotation) return rotation_value(key, index, channel.field, numbers, axes);
  if (key.row(channel.field).size() == channel.dimension) return Vector(key.row(channel.field));
  throw SpecError("shape_mismatch", {index, channel.name()},
                  channel.name() + " takes three numbers: [x, y, z].");
}

std::optional<Channel> from_keys(const KeyList& keys, const ChannelInfo& channel,
                                 const ChannelDefaults& defaults, const Context& context) {
  TrackDraft draft = empty_draft(channel, defaults);
  TrackSpec& spec = draft.spec;
  spec.settings = defaults.settings;
  spec.settings.interpolation = scheme_for(channel, spec.settings.interpolation);
  const RotationNumbers numbers = draft.is_rotation ? rotation_numbers(keys, channel.field, defaults.shortest)
                                                    : RotationNumbers::quaternion;

  auto sources = std::make_shared<std::vector<std::size_t>>();
  const Locator locate = [sources, name = channel.name(), outer = context.locate](const Setting& place) {
    return outer({place.key ? std::optional(sources->at(*place.key)) : std::nullopt,
                  place.field == "value" ? name : place.field});
  };
  KeySettings settings;
  std::size_t source = 0;
  try {
    keys.for_each([&](const Key& key) {
      if (gives(key, channel)) {
        const std::size_t index = spec.keys();
        sources->push_back(source);
        spec.add_key(keys.time_of(key), channel_value(key, index, channel, numbers, draft.axes));
        settings.copy_scheme(key, spec, index);
        if (key.has(KeyField::interpolation))
          spec.interpolation.set(index, scheme_for(channel, key.interpolation()));
        if (channel.field == KeyField::position)
          KeySettings::copy_handles(key, spec, index, channel.dimension);
        if (key.is_cut() && index > 0) spec.cut.set(index, true);
      }
      ++source;
    });
    if (sources->empty()) return std::nullopt;
    spec.check();
  } catch (const SpecError& error) {
    throw Problem::in_body(error.code(), locate(error.place()), error.what());
  }
  return Channel{channel, Channel::Source::keys, std::move(draft), locate};
}

Channel from_constant(const Fields& fields, const std::string& name, const ChannelInfo& channel,
                      const ChannelDefaults& defaults) {
  TrackDraft draft = empty_draft(channel, defaults);
  draft.spec.add_key(0, *fields.numbers(name, name == "euler" ? 3 : channel.dimension));
  return {channel, Channel::Source::constant, std::move(draft),
          [pointer = fields.pointer(name)](const Setting&) { return pointer; }};
}

Channel from_track(Document& camera, const std::string& name, const ChannelInfo& channel,
                   const ChannelDefaults& defaults, const Context& context) {
  const std::string pointer = below(context.pointer, name);
  Parsed parsed = parse_document(Collection::tracks,
                                 {camera.header.find(name)->json, context.limits, pointer}, camera.keys.rate);
  // In a key edit, the camera's members are not in the body.
  const Locator locate = context.locate({}) ? parsed.locate : [](const Setting&) { return Pointer{}; };
  ChannelRole role{.space = defaults.space, .euler_order = defaults.euler_order};
  if (channel.field == KeyField::rotation)
    role.values = name == "euler" ? ChannelRole::Values::euler : ChannelRole::Values::rotation;

  TrackDraft draft = draft_track(parsed.document, {pointer, locate, context.limits, context.warnings}, role);
  if (draft.is_rotation != (channel.field == KeyField::rotation)) {
    throw Problem::in_body("conflicting_fields", below(pointer, "kind"),
                           name + " cannot be a rotation track.");
  }
  TrackSettings& settings = draft.spec.settings;
  if (!settings.before) settings.before = defaults.settings.before;
  if (!settings.after) settings.after = defaults.settings.after;
  if (parsed.document.header.find("closed") == nullptr) settings.closed = defaults.settings.closed;
  camera.header.set(name, document_json(parsed.document));
  if (draft.form) {
    const auto at_curve = [locate](const Setting& place) {
      return locate(place.key ? Setting{{}, "curve"} : place);
    };
    return {channel, Channel::Source::track, std::move(draft), at_curve};
  }
  return {channel, Channel::Source::track, std::move(draft), locate};
}

}  // namespace

std::vector<Channel> read_channels(Document& document, const ChannelDefaults& defaults,
                                   const Context& context) {
  const Fields fields(document.header, context.pointer);
  if (fields.has("rotation") && fields.has("euler")) {
    fields.refuse("conflicting_fields", "euler",
                  "The camera has both a rotation and Euler angles. Remove one.");
  }
  std::vector<Channel> channels;
  for (const ChannelInfo& channel : kChannels) {
    std::optional<Channel> keyed = from_keys(document.keys, channel, defaults, context);
    const std::string name =
        channel.field == KeyField::rotation && fields.has("euler") ? "euler" : channel.name();
    if (keyed && fields.has(name)) {
      throw Problem::in_body("conflicting_fields", keyed->locate({0, "value"}),
                             name + " is given both on the camera and on its keys. Remove one of them.");
    }
    if (keyed) {
      channels.push_back(std::move(*keyed));
    } else if (fields.is_object(name)) {
      channels.push_back(from_track(document, name, channel, defaults, context));
    } else if (fields.has(name)) {
      channels.push_back(from_constant(fields, name, channel, defaults));
    }
  }
  return channels;
}

}  // namespace keyrail
