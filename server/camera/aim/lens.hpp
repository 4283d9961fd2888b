#pragma once

#include <array>

#include "camera/aim/space.hpp"

namespace keyrail {

/// Sixteen numbers, column after column.
using Matrix = std::array<double, 16>;

/// Vertical degrees from millimetres, and back.
double fov_from_focal_length(double focal_length, double sensor_height);
double focal_length_from_fov(double fov, double sensor_height);

/// Where a camera is and how it is turned, in one space.
struct Pose {
  Space space = Space::gltf;
  Vec3 position{0};
  Quat rotation = identity_rotation();

  [[nodiscard]] Vec3 forward() const;
  [[nodiscard]] Vec3 up() const;
  /// From the camera's own axes, as its space has them, to the world.
  [[nodiscard]] Matrix matrix() const;
  /// From the world to OpenGL's eye space, in every space.
  [[nodiscard]] Matrix view() const;
};

struct Frustum {
  double fov = 50;
  double aspect = 16.0 / 9;
  double near = 0.1;
  double far = 1000;

  /// OpenGL's perspective projection.
  [[nodiscard]] Matrix projection() const;
};

}  // namespace keyrail
