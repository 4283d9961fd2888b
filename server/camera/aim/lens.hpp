#pragma once

#include <array>
#include <optional>

#include "camera/aim/space.hpp"

// windows.h defines both of these as nothing.
#pragma push_macro("near")
#pragma push_macro("far")
#undef near
#undef far

namespace keyrail {

/// Sixteen numbers, column after column.
using Matrix = std::array<double, 16>;

/// Vertical degrees from millimetres, and back.
double fov_from_focal_length(double focal_length, double sensor_height);
double focal_length_from_fov(double fov, double sensor_height);

/// Vertical degrees from horizontal ones, and back. `aspect` is the picture's width over its height.
double fov_from_horizontal(double horizontal_fov, double aspect);
double horizontal_from_fov(double fov, double aspect);

/// Which side of the sensor the picture fills.
enum class SensorFit : std::uint8_t {
  vertical,
  horizontal,
  automatic,  ///< The sensor's width lies along the picture's longer side, as in Blender.
};
inline constexpr auto kSensorFits = choices<SensorFit>({{"vertical", SensorFit::vertical},
                                                        {"horizontal", SensorFit::horizontal},
                                                        {"auto", SensorFit::automatic}});

/// What a focal length is measured against, in millimetres.
struct Sensor {
  double width = 36;
  double height = 24;
  SensorFit fit = SensorFit::vertical;

  /// The height of the part of the sensor that a picture of that aspect covers.
  [[nodiscard]] double picture_height(double aspect) const;
  /// This sensor with whatever is given in place of its own. If a size is given with no fit, the fit is
  /// horizontal for a width alone, and otherwise vertical.
  [[nodiscard]] Sensor with(std::optional<double> new_width, std::optional<double> new_height,
                            std::optional<SensorFit> new_fit) const;
};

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

/// What a camera sees at one time.
struct Frustum {
  double fov = 50;  ///< Vertical degrees.
  double aspect = 16.0 / 9;
  double near = 0.1;
  double far = 1000;
  std::array<double, 2> shift{};  ///< Right and up, in widths and heights of the picture.
  double ortho_height = 0;        ///< Zero for a perspective camera. Otherwise `fov` is ignored.

  /// `near` and `far` under names that windows.h leaves alone.
  [[nodiscard]] double near_plane() const { return near; }
  [[nodiscard]] double far_plane() const { return far; }

  /// OpenGL's projection matrix.
  [[nodiscard]] Matrix projection() const;
};

}  // namespace keyrail

#pragma pop_macro("far")
#pragma pop_macro("near")
