#pragma once

#include <stdexcept>
#include <type_traits>

#include "document/compile/model.hpp"

namespace keyrail {

/// Calls `function` with the model's Track, RotationTrack or Camera. It must take all three, or this does not
/// compile. Throws std::logic_error for a surface.
template <class Function>
auto visit_motion(const Model& model, const Function& function) {
  using Result = std::invoke_result_t<Function, const Track&>;
  return model.visit([&](const ValueTrack& value) -> Result { return function(*value.track); },
                     [&](const RotationTrackPtr& track) -> Result { return function(*track); },
                     [&](const CameraPtr& camera) -> Result { return function(*camera); },
                     [](const SurfacePtr&) -> Result { throw std::logic_error("A surface does not move."); });
}

}  // namespace keyrail
