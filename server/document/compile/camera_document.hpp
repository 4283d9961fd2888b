#pragma once

#include "document/compile/track_document.hpp"

namespace keyrail {

/// Checks a camera document, respells its choices, and compiles it. Throws a Problem.
CameraPtr compile_camera_document(Document& document, const Context& context);

}  // namespace keyrail
