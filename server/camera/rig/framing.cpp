#include "camera/rig/framing.hpp"

#include <algorithm>
#include <cmath>

#include "camera/aim/look.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"

namespace keyrail {
namespace {

/// Half the picture's height: at a depth of 1, or at any depth for an orthographic camera.
double half_height(const Frustum& frustum) {
  if (frustum.ortho_height > 0) return frustum.ortho_height / 2;
  const auto [sine, cosine] = half_angle(frustum.fov);
  return sine / cosine;
}

/// The first step of framed_level(): a pan about `up`, which brings the target as far to the side as it is
/// wanted. It returns the camera's right.
inline Vec3 panned_right(const Vec3& target, const Vec3& centred_right, double across, const Vec3& up) {
  const Vec3 heading = glm::cross(up, centred_right);
  const double level_share = std::max(glm::dot(target, heading), std::abs(across));
  const double sine = across == 0 ? 0 : across / level_share;
  return centred_right * std::sqrt(1 - sine * sine) + heading * sine;
}

/// The second step: a tilt about the camera's right. It returns the camera's forward.
inline Vec3 tilted_forward(const Vec3& target, const Vec3& right, const Vec3& direction) {
  const Vec3 ahead = target - right * glm::dot(right, target);
  return glm::normalize(ahead * -direction.z - glm::cross(right, ahead) * direction.y);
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

void directions_on_screen(std::span<double> fovs, double aspect, const double* places, const double* shifts,
                          double* out) {
  RowBlock<1> cosines;
  half_angles(fovs, cosines.data());
  simd_for(fovs.size(), [=, sine = fovs.data(), cosine = cosines.data()](std::size_t i) {
    const double height = sine[i] / cosine[i];
    const double x = (places[2 * i] + 2 * shifts[2 * i]) * height * aspect;
    const double y = (places[2 * i + 1] + 2 * shifts[2 * i + 1]) * height;
    set_row(out, i, Vec3(x, y, -1) / plain_norm(x * x + y * y + 1));
  });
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
  const Vec3 right = panned_right(target, centred * Vec3(1, 0, 0), direction.x, up);
  const Vec3 forward = tilted_forward(target, right, direction);
  return orientation_from(forward, glm::cross(right, forward));
}

// A loop for each step, as in look_at_all().
void frame_all_level(std::span<double> rotations, const double* directions, const Vec3& up) {
  struct {
    PointColumns ahead, right;
  } room;
  const std::size_t count = rotations.size() / 4;
  simd_for(count, [axes = &room, rows = rotations.data()](std::size_t i) {
    axes->ahead.set(i, quat_row(rows, i) * Vec3(0, 0, -1));
    axes->right.set(i, quat_row(rows, i) * Vec3(1, 0, 0));
  });
  simd_for(count, [=, axes = &room](std::size_t i) {
    axes->right.set(i, panned_right(axes->ahead[i], axes->right[i], vec3_row(directions, i).x, up));
  });
  simd_for(count, [=, axes = &room](std::size_t i) {
    axes->ahead.set(i, tilted_forward(axes->ahead[i], axes->right[i], vec3_row(directions, i)));
  });
  simd_for(count, [axes = &room, rows = rotations.data()](std::size_t i) {
    set_row(rows, i, orientation_from(axes->ahead[i], glm::cross(axes->right[i], axes->ahead[i])));
  });
}

Quat shortest_turn(const Vec3& from, const Vec3& to) {
  const Vec3 axis = glm::cross(from, to);
  return normalised(Quat(1 + glm::dot(from, to), axis.x, axis.y, axis.z));
}

}  // namespace keyrail
