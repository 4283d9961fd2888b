#pragma once

// The motions with no acceleration: a rest, a steady line, and a steady turn about one axis.
// Each is the least squares fit if that is inside the corridor, so jitter averages out.

#include <optional>

#include "curve/smooth/corridor.hpp"

namespace keyrail {

/// A rest at `value`, if that is inside the corridor.
std::optional<Smoothed> rest_at(const Corridor& corridor, const Vector& value);
std::optional<Smoothed> fit_rest(const Corridor& corridor);

/// A line, or for rotations a turn.
std::optional<Smoothed> fit_steady(const Corridor& corridor);
/// A steady turn that ends in the orientation in which it starts.
std::optional<Smoothed> fit_whole_turns(const Corridor& corridor);

}  // namespace keyrail
