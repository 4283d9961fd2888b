#include "camera/rig/framing.hpp"

#include <algorithm>
#include <cmath>

#include "camera/aim/look.hpp"

namespace keyrail {
namespace {

/// Half the picture's height: at a depth of 1, or at any depth for an orthographic camera.
double half_height(const Frustum& frustum) {
  return frustum.ortho_height > 0 ? frustum.ortho_height / 2 : std::tan(frustum.fov * kRadiansPerDegree / 2);
}

}  // namespace

Vec3 direction_on_screen(const Frustum& frustum, const ScreenPoint& place, double distance) {
  const double x = (place[0] + 2 * frustum.shift[0]) * half_height(frustum) * frustum.aspect;
  const double y = (place[1] + 2 * frustum.shift[1]) * half_height(frustum);
  // An orthographic camera cannot have its target further to the side than the target is away.
  const double depth = frustum.ortho_height > 0
                           ? std::sqrt(std::max(distance * distance - x * x - y * y, 1e-12 * (x * x + y * y)))
                           : 1;
  const Vector way{x, y, -depth};
  return norm(way) > 0 ? to_vec3(way / norm(way)) : Vec3(0, 0, -1);
}

ScreenPoint place_on_screen(const Frustum& frustum, const Vec3& point) {
  constexpr double kLeastDepth = 1e-3;  // Of the distance.
  const double depth = frustum.ortho_height > 0 ? 1 : std::max(-point.z, kLeastDepth * glm::length(point));
  const double height = depth > 0 ? depth * half_height(frustum) : 1;
  return {point.x / (height * frustum.aspect) - 2 * frustum.shift[0],
          point.y / height - 2 * frustum.shift[1]};
}

Quat framed_level(const Quat& centred, const Vec3& direction, const Vec3& up) {
  const Vec3 target = centred * Vec3(0, 0, -1);
  const Vec3 centred_right = centred * Vec3(1, 0, 0);
  const Vec3 heading = glm::cross(up, centred_right);
  // First a pan about `up`, which brings the target as far to the side as it is wanted.
  const double level_share = std::max(glm::dot(target, heading), std::abs(direction.x));
  const double sine = direction.x == 0 ? 0 : direction.x / level_share;
  const Vec3 right = centred_right * std::sqrt(1 - sine * sine) + heading * sine;
  // Then a tilt about the camera's right.
  const Vec3 ahead = glm::normalize(target - right * glm::dot(right, target));
  const Vec3 forward = glm::normalize(ahead * -direction.z - glm::cross(right, ahead) * direction.y);
  return orientation_from(forward, glm::cross(right, forward));
}

Quat shortest_turn(const Vec3& from, const Vec3& to) {
  const Vec3 axis = glm::cross(from, to);
  return normalised(Quat(1 + glm::dot(from, to), axis.x, axis.y, axis.z));
}

}  // namespace keyrail
