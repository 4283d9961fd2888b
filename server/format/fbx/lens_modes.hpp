#pragma once

// The choices among a camera attribute's properties, with the numbers that files give them.

#include <cstdint>

namespace keyrail::fbx {

/// Which properties give the angle of view: FieldOfViewX and FieldOfViewY, FieldOfView, or FocalLength.
enum class ApertureMode : std::uint8_t { both, horizontal, vertical, focal_length };

/// How a picture of another aspect is fitted to the film.
enum class GateFit : std::uint8_t { none, vertical, horizontal, fill, overscan, stretch };

/// What AspectWidth and AspectHeight are. Where one side is fixed, the other is a ratio to it.
enum class AspectMode : std::uint8_t {
  window_size,
  fixed_ratio,
  fixed_resolution,
  fixed_width,
  fixed_height
};

}  // namespace keyrail::fbx
