#pragma once

#include "edit/recast/part.hpp"

namespace keyrail {

/// What is done with a segment that an end of the range cuts through.
enum class CutSegments : std::uint8_t {
  split,   ///< It gets a new end key. That is exact for steps, lines and cubics.
  fitted,  ///< What is left of it gets new keys within the tolerance.
};

/// A part's keys between two of their own times, with the tangents near the ends written out so that the
/// motion stays as it was. Empty if the keys cannot say it.
std::optional<Rewrite> trim_keys(const Part& part, double from, double to, CutSegments cut_segments,
                                 const ReduceOptions& options);

}  // namespace keyrail
