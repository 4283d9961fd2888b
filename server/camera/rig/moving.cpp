#include "camera/rig/moving.hpp"

#include <cmath>

namespace keyrail {
namespace {

struct Slopes {
  Vec3 first{0};
  Vec3 second{0};
};

/// The derivatives of the cubic through four points on one side of `time`. If the value at `time` is not on
/// that cubic, a key lies among the points or the function bends sharply, so they are moved closer.
template <class Function>
Slopes slopes_beside(const Function& f, double time, Side side) {
  constexpr int kMostShrinks = 2;
  constexpr double kAgreement = 1e-6;
  const Vec3 here = f(time);
  double step = std::ldexp(side == Side::leaving ? 1.0 : -1.0, -10);
  for (int shrinks = 0;; ++shrinks, step /= 8) {
    const std::array<Vec3, 4> y{f(time + step), f(time + 2 * step), f(time + 3 * step), f(time + 4 * step)};
    const Vec3 d1 = y[1] - y[0];
    const Vec3 d2 = y[2] - y[1] - d1;
    const Vec3 d3 = y[3] - y[0] - 3.0 * (y[2] - y[1]);
    const double allowed = kAgreement * glm::length(d1) + 1e-10 * glm::length(here) + 1e-14;
    if (shrinks == kMostShrinks || glm::distance(y[0] - d1 + d2 - d3, here) <= allowed)
      return {(d1 - 1.5 * d2 + (11.0 / 6) * d3) / step, (d2 - 2.0 * d3) / (step * step)};
  }
}

}  // namespace

Derivatives derivatives_of(const Track& track, double time, std::size_t order, Side side) {
  Derivatives point{};
  for (std::size_t k = 0; k <= order; ++k) point[k] = to_vec3(track.at(time, k, side));
  return point;
}

Derivatives scaled(const Derivatives& point, const Jet& factor) {
  const auto& [p0, p1, p2, p3] = point;
  const auto& [f0, f1, f2, f3] = factor;
  return {p0 * f0, p1 * f0 + p0 * f1, p2 * f0 + 2 * f1 * p1 + p0 * f2,
          p3 * f0 + 3 * f1 * p2 + 3 * f2 * p1 + p0 * f3};
}

Derivatives turned(const Derivatives& local, const Turning& turning, double time, std::size_t order,
                   Side side) {
  using glm::cross;
  const Quat rotation = turning.rotation(time, side);
  if (order == 0) return {rotation * local[0]};
  const Derivatives a{rotation * local[0], rotation * local[1], rotation * local[2], rotation * local[3]};
  const auto angular_velocity = [&](double t) { return turning.angular_velocity(t, side); };
  const Vec3 w = angular_velocity(time);
  const Slopes rate = order > 1 ? slopes_beside(angular_velocity, time, side) : Slopes{};
  // The acceleration that turning alone gives to a point.
  const auto swing = [&](const Vec3& v) { return cross(rate.first, v) + cross(w, cross(w, v)); };
  return {a[0], a[1] + cross(w, a[0]), a[2] + 2.0 * cross(w, a[1]) + swing(a[0]),
          a[3] + 3.0 * (cross(w, a[2]) + swing(a[1])) + cross(rate.second, a[0]) +
              2.0 * cross(rate.first, cross(w, a[0])) + cross(w, swing(a[0]))};
}

Vec3 measured_angular_velocity(const std::function<Quat(double, Side)>& rotation, double time, Side side) {
  const Quat back = conjugated(rotation(time, side));
  return slopes_beside([&](double t) { return rotation_vector(rotation(t, side) * back); }, time, side).first;
}

}  // namespace keyrail
