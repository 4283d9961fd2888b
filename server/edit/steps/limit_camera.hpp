#pragma once

#include <vector>

#include "camera/camera.hpp"
#include "curve/retime/limit.hpp"

namespace keyrail {

struct LimitedCamera {
  struct Channel {
    const CameraChannel* channel = nullptr;
    TrackSpec keys;  ///< A single one for a constant.
  };

  /// Those of the original, so a camera with a target keeps it. Empty if the camera is unchanged.
  std::vector<Channel> channels;
  LimitFigures figures;
  /// Whether a camera that looked along its path got a rotation, in place of that and of its roll.
  bool has_keyed_view = false;
  /// Whether, outside its span, a channel now goes on in another way than it did.
  bool has_other_ends = false;
};

/// Retimes all of a camera's channels together. The angular speed is that of its view, however it is aimed.
/// Throws TooMuch, and SpecError, whose field is the option at fault.
LimitedCamera limit(const Camera& camera, const LimitOptions& options);

}  // namespace keyrail
