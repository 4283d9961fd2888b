#include "curve/math/quaternion.hpp"

#include <array>
#include <cmath>

#include "curve/math/euler_product.hpp"
#include "curve/math/small_turn.hpp"

namespace keyrail {
namespace {

using Axes = std::array<int, 3>;

/// The fixed axes, in the order in which their angles are applied.
Axes axes_of(EulerOrder order) {
  constexpr std::array<Axes, 6> kAxes{{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}};
  return kAxes[static_cast<std::size_t>(fixed_axis_order(order))];
}

Vec3 along(int axis, double length) {
  Vec3 v(0);
  v[axis] = length;
  return v;
}

double wrapped_near(double degrees, double reference) {
  return degrees - 360 * std::round((degrees - reference) / 360);
}

/// Euler angles in degrees, before EulerAxes::signs is applied. They are found from their half sum and half
/// difference, which stay precise near gimbal lock (Bernardes and Viollet 2022). In the lock itself only one
/// of those is defined, and the last angle of the order is set to `free_angle`.
Vec3 decompose(const Quat& q, EulerOrder order, double free_angle) {
  constexpr double kLocked = 1e-9;
  const auto [i, j, k] = axes_of(order);
  const double parity = (i + 1) % 3 == j ? 1 : -1;
  const Vec3 v = vector_part(q);
  const double a = q.w - v[j];
  const double b = v[i] + parity * v[k];
  const double c = q.w + v[j];
  const double d = parity * v[k] - v[i];
  const double low = std::hypot(a, b);
  const double high = std::hypot(c, d);
  double sum = std::atan2(b, a) / kRadiansPerDegree;
  double difference = std::atan2(d, c) / kRadiansPerDegree;
  // An intrinsic order's last angle is the first to be applied about the fixed axes.
  if (high < kLocked) difference = is_intrinsic(order) ? sum - free_angle : parity * free_angle - sum;
  if (low < kLocked) sum = is_intrinsic(order) ? free_angle + difference : parity * free_angle - difference;

  Vec3 degrees;
  degrees[i] = wrapped_near(sum - difference, 0);
  degrees[j] = std::atan2(high - low, high + low) * 2 / kRadiansPerDegree;
  degrees[k] = wrapped_near(parity * (sum + difference), 0);
  return degrees;
}

}  // namespace

Quat normalised(const Quat& q) {
  const double length = norm(std::array{q.x, q.y, q.z, q.w});
  if (length == 0) return identity_rotation();
  return std::abs(length - 1) < kUnitRounding ? q : q / length;
}

Quat from_rotation_vector(const Vec3& turn) {
  if (glm::dot(turn, turn) <= kSmallTurnSquared) return small_turn(turn);
  const double angle = glm::length(turn);
  return {std::cos(angle / 2), turn * (std::sin(angle / 2) / angle)};
}

Vec3 rotation_vector(const Quat& q) {
  const double sine = glm::length(vector_part(q));
  if (sine == 0) return Vec3(0);
  return vector_part(q) * ((q.w < 0 ? -2 : 2) * std::atan2(sine, std::abs(q.w)) / sine);
}

double angle_between(const Quat& a, const Quat& b) {
  const Quat step = conjugated(a) * b;
  return 2 * std::atan2(glm::length(vector_part(step)), std::abs(step.w));
}

EulerProduct::EulerProduct(const EulerAxes& axes) : signs_(axes.signs) {
  const auto [first, middle, last] = axes_of(axes.order);
  const double parity = (first + 1) % 3 == middle ? 1 : -1;
  mixed_ = {parity, along(middle, 2 * parity) - parity};
}

// Keys are converted by this. Between two that are half a turn apart, its last bit decides which way round a
// stored curve goes, so its arithmetic must not change.
Quat EulerAxes::rotation(const Vec3& degrees) const {
  Quat q = identity_rotation();
  for (const int axis : axes_of(order)) {
    const double half = std::fmod(degrees[axis] * signs[axis], 720) * kRadiansPerDegree / 2;
    q = Quat(std::cos(half), along(axis, std::sin(half))) * q;
  }
  return q;
}

Vec3 EulerAxes::angular_velocity(const Vec3& degrees, const Vec3& rates) const {
  Vec3 velocity(0);
  for (const int axis : axes_of(order)) {
    const double radians = signs[axis] * kRadiansPerDegree;
    const auto [sine, cosine] = half_angle(degrees[axis] * signs[axis]);
    velocity = Quat(cosine, along(axis, sine)) * velocity + along(axis, rates[axis] * radians);
  }
  return velocity;
}

Vec3 EulerAxes::angles(const Quat& rotation) const { return decompose(rotation, order, 0) * signs + Vec3(0); }

Vec3 EulerAxes::angles_near(const Quat& rotation, const Vec3& previous) const {
  const auto [i, j, k] = axes_of(order);
  const Vec3 reference = previous * signs;
  Vec3 principal = decompose(rotation, order, reference[is_intrinsic(order) ? i : k]);
  Vec3 flipped = principal + 180.0;
  flipped[j] = 180 - principal[j];
  for (const int axis : {i, j, k}) {
    principal[axis] = wrapped_near(principal[axis], reference[axis]);
    flipped[axis] = wrapped_near(flipped[axis], reference[axis]);
  }
  const bool is_principal = glm::distance(principal, reference) <= glm::distance(flipped, reference);
  return (is_principal ? principal : flipped) * signs + Vec3(0);
}

}  // namespace keyrail
