#pragma once

// Whether a rewritten motion is the one that a Recast should give. It compares values between all the knots
// of both.

#include "edit/recast/recast.hpp"

namespace keyrail {

bool has_expected_span(const Recast& recast, const Model& after);

/// For a track, or one channel of a camera. `allowed` is the error allowed beyond rounding.
bool has_expected_part(const Recast& recast, const Model& before, const Model& after,
                       const CameraChannel* channel, double allowed);

/// For the orientation of a camera. `allowed` is in degrees.
bool has_expected_aim(const Recast& recast, const Camera& before, const Camera& after, double allowed);

}  // namespace keyrail
