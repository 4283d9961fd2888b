#pragma once

// For the steps that make a move from nothing.

#include "camera/aim/space.hpp"
#include "edit/base/step.hpp"

namespace keyrail {

struct NewCamera {
  Document document;
  Space space = Space::gltf;
};

/// A camera that looks at `target`, with no keys yet. It keeps the name, meta, frame rate and picture of the
/// camera that it replaces, if there is one, and that camera's space unless the step gives `space`.
NewCamera new_camera(Step& step, const Vec3& target);

}  // namespace keyrail
