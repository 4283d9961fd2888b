#pragma once

#include <array>
#include <optional>
#include <vector>

#include "document/compile/track_document.hpp"

namespace keyrail {

struct ChannelInfo {
  KeyField field;
  std::size_t dimension;
  TrackPtr CameraSpec::* track;  ///< Null for the rotation.

  [[nodiscard]] std::string name() const { return std::string(info(field).name); }
};

inline constexpr std::array<ChannelInfo, 7> kChannels{{
    {KeyField::position, 3, &CameraSpec::position},
    {KeyField::target, 3, &CameraSpec::target},
    {KeyField::rotation, 4, nullptr},
    {KeyField::roll, 1, &CameraSpec::roll},
    {KeyField::fov, 1, &CameraSpec::fov},
    {KeyField::focal_length, 1, &CameraSpec::focal_length},
    {KeyField::focus_distance, 1, &CameraSpec::focus_distance},
}};

/// One channel of a camera.
struct Channel {
  enum class Source : std::uint8_t { keys, constant, track };

  ChannelInfo info;
  Source source;
  TrackDraft draft;
  Locator locate;  ///< From the draft's own keys and fields to the body.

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
};

/// Every channel that the document has, from its keys or from its members. Throws a Problem.
std::vector<Channel> read_channels(Document& document, const ChannelDefaults& defaults,
                                   const Context& context);

}  // namespace keyrail
