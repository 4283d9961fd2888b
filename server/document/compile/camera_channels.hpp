#pragma once

// A camera's channels, from its keys or from its members.

#include <optional>
#include <string>
#include <vector>

#include "document/compile/track_document.hpp"

namespace keyrail {

/// One channel of a camera.
struct Channel {
  enum class Source : std::uint8_t { keys, constant, track };

  const CameraChannel* info;
  Source source;
  TrackDraft draft;
  Locator locate;  ///< From the draft's own keys and fields to the body.

  bool has_euler_angles = false;

  // Once it is compiled.
  std::optional<Model> model;
  std::vector<Warning> warnings;
};

/// What the camera's own members say about all its channels.
struct ChannelDefaults {
  TrackSettings settings;
  Space space = Space::gltf;
  EulerOrder euler_order = EulerOrder::xyz;
  bool shortest = false;
  bool unwrap = false;
};

/// The member that holds a channel as a constant or a track, if any does. A rotation's may be `euler`.
std::string member_of(const Header& camera, const CameraChannel& channel);

/// The scheme that a channel uses where the camera or one of its own keys asks for `scheme`.
Interpolation scheme_for(const CameraChannel& channel, Interpolation scheme);

/// Every channel that the document has. Keys in a channel's member move to Document::channel_keys. A setting
/// of such a key is located as "member/field", as in "fov/ease". Throws a Problem.
std::vector<Channel> read_channels(Document& document, const ChannelDefaults& defaults,
                                   const Context& context);

}  // namespace keyrail
