#pragma once

// Coordinate conventions. Cameras are worked out in glTF's axes and converted on the way in and out.

#include <array>
#include <cstdint>
#include <span>

#include "curve/math/quaternion.hpp"

namespace keyrail {

enum class Space : std::uint8_t { gltf, blender, unity, unreal, opencv, opencv_y_down, opencv_z_up };

inline constexpr auto kSpaces = choices<Space>({{"gltf", Space::gltf},
                                                {"blender", Space::blender},
                                                {"unity", Space::unity},
                                                {"unreal", Space::unreal},
                                                {"opencv", Space::opencv},
                                                {"opencv-y-down", Space::opencv_y_down},
                                                {"opencv-z-up", Space::opencv_z_up},
                                                {"three", Space::gltf},
                                                {"godot", Space::gltf},
                                                {"maya", Space::gltf},
                                                {"colmap", Space::opencv_y_down},
                                                {"kitti", Space::opencv_y_down},
                                                {"tum", Space::opencv_z_up}});

double units_per_metre(Space space);
/// Its name in version 0.1.
inline double units_a_metre(Space space) { return units_per_metre(space); }
/// The world's up, in the space's own axes.
Vec3 up_of(Space space);
/// What `euler` means there. Unity and Unreal have their own order; elsewhere it is `order`.
EulerAxes euler_axes(Space space, EulerOrder order);

/// Only permutes and negates, so it is exact.
Vec3 convert_direction(const Vec3& direction, Space from, Space to);
double convert_length(double length, Space from, Space to);
/// Converts the axes and the units. It suits velocities and accelerations too.
Vec3 convert_point(const Vec3& point, Space from, Space to);
/// An axis of rotation also flips between a right-handed and a left-handed space.
Vec3 convert_angular_velocity(const Vec3& velocity, Space from, Space to);
/// A camera's orientation, which also depends on the local axis that a camera looks along.
Quat convert_orientation(const Quat& rotation, Space from, Space to);

/// These convert rows of three or four finite numbers in place, and give the same bits as the above.
void convert_directions(std::span<double> rows, Space from, Space to);
void convert_points(std::span<double> rows, Space from, Space to);
void convert_orientations(std::span<double> rows, Space from, Space to);

}  // namespace keyrail
