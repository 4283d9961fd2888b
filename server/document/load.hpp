#pragma once

// A document's JSON, as the server sends it, compiled into the same track or camera that the server samples.
// Each function takes UTF-8 or UTF-16, and throws a Problem that names the cause and the place.

#include <functional>
#include <string>

#include "camera/camera.hpp"
#include "document/json/problem.hpp"

namespace keyrail {

/// A track of numbers or vectors.
TrackPtr load_track(std::string json);
/// A track with "kind": "rotation".
RotationTrackPtr load_rotation(std::string json);
CameraPtr load_camera(std::string json);

/// Returns the JSON of the document with that id in "tracks" or "cameras", or nothing if there is none.
using DocumentSource =
    std::function<std::optional<std::string>(std::string_view collection, const std::string& id)>;

/// For a camera that follows tracks or has shots. `source` is asked once for each document that is needed.
CameraPtr load_linked_camera(std::string json, const DocumentSource& source);

}  // namespace keyrail
