#include "camera/aim/frame.hpp"

#include <glm/gtc/quaternion.hpp>

namespace keyrail {

std::optional<Quat> orientation_from_axes(const Vec3& y, const Vec3& z) {
  constexpr double kParallel = 1e-12;
  const Vec3 back = z / norm(to_vector(z));
  const Vec3 across = glm::cross(y / norm(to_vector(y)), back);
  if (!(glm::length(across) > kParallel)) return std::nullopt;
  const Vec3 right = glm::normalize(across);
  return normalised(glm::quat_cast(glm::dmat3(right, glm::cross(back, right), back)));
}

// The polar decomposition, by Newton's iteration (Higham 1986).
std::optional<Quat> nearest_orientation(const Vec3& x, const Vec3& y, const Vec3& z) {
  constexpr double kFlat = 0.1;
  constexpr int kSteps = 10;
  glm::dmat3 axes(x / norm(to_vector(x)), y / norm(to_vector(y)), z / norm(to_vector(z)));
  if (!(glm::determinant(axes) > kFlat)) return orientation_from_axes(y, z);
  for (int step = 0; step < kSteps; ++step) axes = (axes + glm::transpose(glm::inverse(axes))) / 2.0;
  return normalised(glm::quat_cast(axes));
}

}  // namespace keyrail
