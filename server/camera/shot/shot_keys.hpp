#pragma once

#include "camera/camera.hpp"
#include "curve/fit/plain_keys.hpp"

namespace keyrail {

/// A camera for a format that has only a position, a rotation and a field of view, in degrees.
struct PlainShot {
  PlainKeys position;
  PlainKeys rotation;
  PlainKeys fov;
};

/// The tolerance is in the units of `space` for the position, and in degrees for the others. Throws TooMuch.
PlainShot plain_keys(const Camera& camera, Space space, const PlainOptions& options);

/// One of Camera::lens_channels(), likewise.
PlainKeys plain_keys(const Camera& camera, const CameraChannel& channel, Space space,
                     const PlainOptions& options);

}  // namespace keyrail
