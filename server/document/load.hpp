#pragma once

// A document's JSON, as the server sends it, compiled into the same track or camera that the server samples.
// Each function takes UTF-8 or UTF-16, and throws a Problem that names the cause and the place.

#include <string>

#include "camera/camera.hpp"
#include "document/json/problem.hpp"

namespace keyrail {

/// A track of numbers or vectors.
TrackPtr load_track(std::string json);
/// A track with "kind": "rotation".
RotationTrackPtr load_rotation(std::string json);
CameraPtr load_camera(std::string json);

}  // namespace keyrail
