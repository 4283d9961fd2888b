#include "curve/track/rotation_track.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/math/euler_product.hpp"
#include "curve/math/peaks.hpp"
#include "curve/math/simd.hpp"
#include "curve/track/sphere_bezier.hpp"

namespace keyrail {
namespace {

std::array<double, 3> cumulative_slopes(double s) {
  return {3 * (1 - s) * (1 - s), 6 * s * (1 - s), 3 * s * s};
}

}  // namespace

RotationTrack::RotationTrack(Curve curve, std::vector<SphereSegment> sphere, EulerAxes axes, Pacing pacing)
    : curve_(std::move(curve)),
      sphere_(std::move(sphere)),
      axes_(axes),
      journey_(
          curve_.timeline(), [this](std::size_t segment) { return speed(segment); }, std::move(pacing)) {}

RotationTrack::RotationTrack(Curve curve, SharedRows<SphereSegment> sphere, EulerAxes axes)
    : RotationTrack(std::move(curve), std::vector<SphereSegment>(), axes, {}) {
  sphere_ = std::move(sphere);
}

Quat RotationTrack::from_numbers(const Vector& numbers, std::size_t segment) const {
  if (is_euler()) return EulerProduct(axes_)(to_vec3(numbers));
  // Between keys of opposite sign the quaternion can pass through zero, which is not a rotation. Use the
  // earlier key there.
  return normalised(to_quat(norm(numbers) > 0 ? numbers : curve_.shape(segment, 0)));
}

Quat RotationTrack::rotation(std::size_t segment, double s) const {
  if (sphere_.empty() || sphere_[segment].kind == SphereSegment::Kind::components) {
    return from_numbers(curve_.shape(segment, s), segment);
  }
  const SphereSegment& part = sphere_[segment];
  if (part.kind == SphereSegment::Kind::slerp) return part.start * from_rotation_vector(part.turns[0] * s);
  return SphereBezier(part.start, part.turns)(s);
}

/// Angular velocity, in radians per unit of s.
Vec3 RotationTrack::turning(std::size_t segment, double s) const {
  if (sphere_.empty() || sphere_[segment].kind == SphereSegment::Kind::components) {
    const Vector numbers = curve_.shape(segment, s);
    const Vector rates = curve_.shape(segment, s, 1);
    if (is_euler()) return axes_.angular_velocity(to_vec3(numbers), to_vec3(rates));
    const double length = norm(numbers);
    if (length == 0) return Vec3(0);
    return 2.0 * vector_part(to_quat(rates / length) * conjugated(to_quat(numbers / length)));
  }
  const SphereSegment& part = sphere_[segment];
  if (part.kind == SphereSegment::Kind::slerp) return part.start * part.turns[0];
  const std::array<double, 3> shares = cumulative_basis(s);
  const std::array<double, 3> slopes = cumulative_slopes(s);
  Quat q = part.start;
  Vec3 velocity(0);
  for (std::size_t k = 0; k < shares.size(); ++k) {
    velocity += q * part.turns[k] * slopes[k];
    if (k + 1 < shares.size()) q = q * from_rotation_vector(part.turns[k] * shares[k]);
  }
  return velocity;
}

SegmentSpeed RotationTrack::speed(std::size_t segment) const {
  const auto degrees = [this, segment](double s) {
    return glm::length(turning(segment, s)) / kRadiansPerDegree;
  };
  const bool is_steady = !sphere_.empty() && sphere_[segment].kind == SphereSegment::Kind::slerp;
  std::vector<double> dips;
  if (!is_steady) {
    for (const Peak& dip : local_peaks([&](double s, Side) { return -degrees(s); }, 0, 1)) {
      if (dip.time > 0 && dip.time < 1) dips.push_back(dip.time);
    }
  }
  return {degrees, is_steady, std::move(dips)};
}

Quat RotationTrack::inside(double time, Side side) const {
  const Timeline& timeline = curve_.timeline();
  if (side == Side::leaving && time == span().end) return from_numbers(curve_.last_value(), 0);
  if (const auto stride = time > span().start ? journey_.stride(time, side) : std::nullopt) {
    return rotation(journey_.arcs().legs()[stride->spot.leg].segment, stride->spot.s);
  }
  const Cursor cursor = timeline.locate(time, side);
  return rotation(cursor.segment, cursor.u == 0 ? 0 : timeline.progress(cursor).value);
}

Vec3 RotationTrack::velocity_inside(double time, Side side) const {
  if (const std::optional<Stride> stride = journey_.stride(time, side)) {
    // Take the axis from just inside the leg, where it is defined even if the leg ends at rest.
    constexpr double kInward = 1e-9;
    const Leg& leg = journey_.arcs().legs()[stride->spot.leg];
    const double s = stride->spot.s;
    const bool forwards = s == leg.s0 || (s != leg.s1 && stride->side == Side::leaving);
    const Vec3 axis = turning(leg.segment, s + (forwards ? kInward : -kInward) * (leg.s1 - leg.s0));
    const double length = glm::length(axis);
    return length == 0 ? axis : axis * (leg.heading() * stride->distance.d1 * kRadiansPerDegree / length);
  }
  const Timeline& timeline = curve_.timeline();
  const Cursor cursor = timeline.locate(time, side);
  const double rate = timeline.rates()[cursor.segment];
  const Jet s = timeline.progress(cursor);
  if (std::isfinite(s.d1)) return turning(cursor.segment, s.value) * (s.d1 * rate);
  const Instant around = instant_around(cursor);
  const Quat from = rotation(cursor.segment, timeline.progress(around.from).value);
  const Quat to = rotation(cursor.segment, timeline.progress(around.to).value);
  return rotation_vector(to * conjugated(from)) * (rate / kInstant);
}

Vector RotationTrack::euler_numbers(double time, std::size_t order, Side side) const {
  const auto inside = [this](double t, std::size_t n, Side from) {
    const bool at_an_end = n == 0 && (t == span().start || t == span().end);
    const std::optional<Stride> stride = at_an_end ? std::nullopt : journey_.stride(t, from);
    if (!stride) return curve_.at(t, n, from);
    const Leg& leg = journey_.arcs().legs()[stride->spot.leg];
    Vector numbers = curve_.shape(leg.segment, stride->spot.s, n);
    if (n == 0) return numbers;
    const double degrees = glm::length(turning(leg.segment, stride->spot.s)) / kRadiansPerDegree;
    return numbers * (degrees == 0 ? 0 : leg.heading() * stride->distance.d1 / degrees);
  };
  return extrapolate(curve_, inside, time, order, side);
}

Quat RotationTrack::offset(const Resolved& place) const {
  if (place.offsets == 0) return identity_rotation();
  const Quat lap = inside(span().end, Side::leaving) * conjugated(inside(span().start, Side::arriving));
  return from_rotation_vector(rotation_vector(lap) * place.offsets);
}

Quat RotationTrack::at(double time, Side side) const {
  if (span().contains(time)) return inside(time, side);
  if (is_euler()) return EulerProduct(axes_)(euler(time, side));
  const Resolved place = span().resolve(time, side);
  const Quat within = inside(place.time, place.side);
  if (place.beyond != 0)
    return from_rotation_vector(velocity_inside(place.time, place.side) * place.beyond) * within;
  return offset(place) * within;
}

Vec3 RotationTrack::angular_velocity(double time, Side side) const {
  if (span().contains(time)) return velocity_inside(time, side);
  const Resolved place = span().resolve(time, side);
  if (is_euler() && (place.beyond != 0 || place.offsets != 0)) {
    return axes_.angular_velocity(euler(time, side), to_vec3(euler_numbers(time, 1, side)));
  }
  if (place.direction == 0) return place.beyond == 0 ? Vec3(0) : velocity_inside(place.time, place.side);
  return offset(place) * velocity_inside(place.time, place.direction > 0 ? side : opposite(side)) *
         place.direction;
}

Vec3 RotationTrack::euler(double time, Side side) const {
  return is_euler() ? to_vec3(euler_numbers(time, 0, side)) : axes_.angles(at(time, side));
}

void RotationTrack::prepare() const {
  journey_.prepare();
  // The first call of a SIMD loop asks the CPU which instructions it has.
  static_cast<void>(simd_lanes());
}

}  // namespace keyrail
