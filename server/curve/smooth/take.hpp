#pragma once

// A take is a part of a motion that has no jump in it. It is smoothed as holds, with moves between them.

#include <utility>

#include "curve/smooth/smooth.hpp"
#include "curve/smooth/smoothing_spline.hpp"

namespace keyrail {

/// A free end is pinned to the original, unless the motion jitters there.
Smoothed smooth_take(const Corridor& take, const MoveEnds& ends, const SmoothOptions& options);

/// For the only take of a closed motion.
Smoothed smooth_closed_take(const Corridor& take, const SmoothOptions& options);

/// The first and the last take of a closed motion, which are one across its seam.
std::pair<Smoothed, Smoothed> smooth_across_seam(const Corridor& first, const Corridor& last,
                                                 const SmoothOptions& options);

}  // namespace keyrail
