#include "camera/aim/lens.hpp"

#include <cmath>

namespace keyrail {
namespace {

/// An axis of OpenGL's eye space, in the pose's world.
Vec3 eye_axis(const Pose& pose, const Vec3& axis) {
  return convert_direction(convert_orientation(pose.rotation, pose.space, Space::gltf) * axis, Space::gltf,
                           pose.space);
}

}  // namespace

double fov_from_focal_length(double focal_length, double sensor_height) {
  return 2 * std::atan(sensor_height / (2 * focal_length)) / kRadiansPerDegree;
}

double focal_length_from_fov(double fov, double sensor_height) {
  return sensor_height / (2 * std::tan(fov * kRadiansPerDegree / 2));
}

double fov_from_horizontal(double horizontal_fov, double aspect) {
  return 2 * std::atan(std::tan(horizontal_fov * kRadiansPerDegree / 2) / aspect) / kRadiansPerDegree;
}

double horizontal_from_fov(double fov, double aspect) {
  return 2 * std::atan(std::tan(fov * kRadiansPerDegree / 2) * aspect) / kRadiansPerDegree;
}

double Sensor::picture_height(double aspect) const {
  if (fit == SensorFit::vertical) return height;
  return fit == SensorFit::automatic && aspect < 1 ? width : width / aspect;
}

Sensor Sensor::with(std::optional<double> new_width, std::optional<double> new_height,
                    std::optional<SensorFit> new_fit) const {
  SensorFit implied = fit;
  if (new_width) implied = SensorFit::horizontal;
  if (new_height) implied = SensorFit::vertical;
  return {new_width.value_or(width), new_height.value_or(height), new_fit.value_or(implied)};
}

Vec3 Pose::forward() const { return eye_axis(*this, {0, 0, -1}); }

Vec3 Pose::up() const { return eye_axis(*this, {0, 1, 0}); }

Matrix Pose::matrix() const {
  const Vec3 x = rotation * Vec3(1, 0, 0);
  const Vec3 y = rotation * Vec3(0, 1, 0);
  const Vec3 z = rotation * Vec3(0, 0, 1);
  return {x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, position.x, position.y, position.z, 1};
}

Matrix Pose::view() const {
  const Vec3 x = eye_axis(*this, {1, 0, 0});
  const Vec3 y = eye_axis(*this, {0, 1, 0});
  const Vec3 z = eye_axis(*this, {0, 0, 1});
  const Vec3 shift(-glm::dot(x, position), -glm::dot(y, position), -glm::dot(z, position));
  return {x.x, y.x, z.x, 0, x.y, y.y, z.y, 0, x.z, y.z, z.z, 0, shift.x, shift.y, shift.z, 1};
}

Matrix Frustum::projection() const {
  const bool is_orthographic = ortho_height > 0;
  const double zoom = is_orthographic ? 2 / ortho_height : 1 / std::tan(fov * kRadiansPerDegree / 2);
  const double depth = near - far;
  Matrix matrix{};
  matrix[0] = zoom / aspect;
  matrix[5] = zoom;
  if (is_orthographic) {
    matrix[10] = 2 / depth;
    matrix[12] = 0 - 2 * shift[0];
    matrix[13] = 0 - 2 * shift[1];
    matrix[14] = (far + near) / depth;
    matrix[15] = 1;
  } else {
    matrix[8] = 2 * shift[0];
    matrix[9] = 2 * shift[1];
    matrix[10] = (far + near) / depth;
    matrix[11] = -1;
    matrix[14] = 2 * near * (far / depth);
  }
  return matrix;
}

}  // namespace keyrail
