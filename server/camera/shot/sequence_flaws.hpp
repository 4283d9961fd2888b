#pragma once

// The flaws of a camera that is made of shots.

#include "camera/camera.hpp"
#include "curve/analysis/report.hpp"

namespace keyrail {

/// Those of each shot's camera while it plays, which `flaws_of` finds, and those of the shots themselves.
std::vector<Flaw> sequence_flaws(const Camera& camera,
                                 const std::function<std::vector<Flaw>(const Camera&)>& flaws_of);

}  // namespace keyrail
