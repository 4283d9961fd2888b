#pragma once

// Writes a scene of one node, perhaps a camera, and one take that animates it.

#include <string>
#include <string_view>
#include <vector>

#include "curve/math/grid.hpp"
#include "curve/spline/track_spec.hpp"
#include "format/fbx/record_writer.hpp"

namespace keyrail::fbx {

/// The latest time, and the earliest, that 64 bits of ticks can hold with room to spare.
inline constexpr double kMostSeconds = 1.9e8;

struct AnimatedProperty {
  std::string_view name;  ///< The node's "Lcl ..." properties have three components, and the camera's one.
  TrackSpec keys;         ///< In the file's times and units: step, linear, or hermite with both tangents.
};

/// A property that stands still. Its type follows from the value's.
struct FixedProperty {
  std::string_view name;
  Field value;
};

struct OutputScene {
  std::string name;
  double centimetres_per_unit = 1;
  FrameRate rate;
  std::vector<AnimatedProperty> node;  ///< At least one.
  std::vector<AnimatedProperty> lens;
  std::vector<FixedProperty> camera;  ///< Empty if the node is no camera.
};

/// The bytes of a binary FBX with Y up. Throws a Problem.
std::string write_scene(const OutputScene& scene);

}  // namespace keyrail::fbx
