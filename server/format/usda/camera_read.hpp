#pragma once

// A Camera prim as a camera document.

#include <cstdint>
#include <optional>
#include <set>

#include "format/usda/stage.hpp"

namespace keyrail::usda {

/// What a file's focal lengths and apertures are in. The schema says tenths of a scene unit.
enum class LensUnits : std::uint8_t { tenths, millimetres };

inline constexpr auto kLensUnits =
    choices<LensUnits>({{"tenths", LensUnits::tenths}, {"mm", LensUnits::millimetres}});

/// The attributes whose animation is part of a camera, and so needs no track.
using Used = std::set<const Attribute*>;

/// Sets the position and the rotation, in the world and in metres. Throws a Problem or TooMuch.
void read_pose(const Stage& stage, const Prim& prim, Document& camera, Used& used);

/// Sets the lens. Without `units`, its size tells which they are. Throws a Problem or TooMuch.
void read_lens(const Stage& stage, const Prim& prim, std::optional<LensUnits> units, Document& camera,
               Used& used);

}  // namespace keyrail::usda
