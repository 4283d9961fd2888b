#pragma once

// Warnings about a camera that compiles, but probably does not do what its author meant.

#include "document/compile/camera_channels.hpp"

namespace keyrail {

struct WrittenCamera {
  const Fields& fields;
  std::string_view space;  ///< As it was sent. By now the member has our own spelling.
  const std::vector<Channel>& channels;
  const CameraSpec& spec;
};

void warn_about_camera(const WrittenCamera& camera, const Context& context);

}  // namespace keyrail
