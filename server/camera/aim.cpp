// A camera's orientation: where it looks, which way is up, and its roll.

#include <algorithm>
#include <cmath>

#include "camera/aim/look.hpp"
#include "camera/sequence.hpp"

namespace keyrail {
namespace {

constexpr Vec3 kAhead(0, 0, -1);

}  // namespace

Vec3 Camera::in_gltf(std::span<const double> direction) const {
  return convert_direction(to_vec3(direction), space(), Space::gltf);
}

bool Camera::has_target() const { return sequence_ ? sequence_->has_target() : spec_.target != nullptr; }

Vec3 Camera::target_at(double time, Side side) const {
  if (spec_.target) return to_vec3(spec_.target->at(target_time(time, side).value, 0, side));
  if (sequence_) {
    return sequence_->mixed(time, side, [this](const Take& take) {
      return convert_point(take.camera->target_at(take.time, take.side), take.camera->space(), space());
    });
  }
  const Pose here = pose(time, space(), side);
  return here.position + here.forward() * lens_value(channel_named("focus_distance"), time, space(), side)[0];
}

double Camera::roll(double time, Side side) const {
  if (sequence_)
    return sequence_->mixed(time, side,
                            [](const Take& take) { return take.camera->roll(take.time, take.side); });
  return spec_.roll ? spec_.roll->at(channel_time(time, side).value, 0, side)[0] : 0;
}

std::array<double, 2> Camera::screen(double time, Side side) const {
  const Vector place = lens_value(channel_named("screen"), time, space(), side);
  return {place[0], place[1]};
}

Vec3 Camera::to_target(double time, Side side) const {
  return target_at(time, side) - steady_position(time, 0, side)[0];
}

Vec3 Camera::up_at(double time, Side side) const {
  if (!spec_.up_from) return up_;
  const Vector away = spec_.position->at(time, 0, side) - to_vector(*spec_.up_from);
  const double height = norm(away);
  return height > 0 ? in_gltf(away / height) : up_;
}

Vec3 Camera::world_up(double time, Side side) const {
  if (sequence_) {
    return glm::normalize(sequence_->mixed(time, side, [this](const Take& take) {
      return convert_direction(take.camera->world_up(take.time, take.side), take.camera->space(), space());
    }));
  }
  return convert_direction(up_at(time, side), Space::gltf, space());
}

Direction Camera::up_over_time() const {
  return [this](double time, Side side) { return up_at(time, side); };
}

Direction Camera::forward_over_time() const {
  return [this](double time, Side side) { return forward(time, side); };
}

Vec3 Camera::forward(double time, Side side) const {
  const auto at = [&](double t, Side from) -> std::optional<Vec3> {
    if (!spec_.target) {
      const Vec3 along = in_gltf(spec_.position->direction(t, from));
      return along == Vec3(0) ? std::nullopt : std::optional(along);
    }
    const Vector way = to_vector(to_target(t, from));
    const double length = norm(way);
    const double noise = kCoincident * norm(spec_.position->at(t, 0, from));
    if (length <= noise) return std::nullopt;
    const Vec3 unit = in_gltf(way / length);
    // A target that is no further than that to one side counts as straight above or below.
    const Vec3 up = up_at(t, from);
    const bool is_vertical = is_level_look_at() && glm::length(glm::cross(unit, up)) * length <= noise;
    return is_vertical ? up * std::copysign(1.0, glm::dot(unit, up)) : unit;
  };
  std::optional<Vec3> found = at(time, side);
  if (!found && spec_.target)
    found = nearest_defined([&](double t) { return at(t, Side::leaving); }, span_, time);
  return found ? *found : upright(up_at(time, side), kAhead).value_or(Vec3(0, 1, 0));
}

Vec3 Camera::forward_rate(double time, Side side) const {
  if (!spec_.target) return in_gltf(spec_.position->heading(time, side).rate);
  const Vector way = to_vector(to_target(time, side));
  const double length = norm(way);
  if (length <= kCoincident * norm(spec_.position->at(time, 0, side))) return Vec3(0);
  const Jet keyed = target_time(time, side);
  const Vector change =
      (spec_.target->at(keyed.value, 1, side) * keyed.d1 - spec_.position->at(time, 1, side)) / length;
  const Vector unit = way / length;
  return in_gltf(change - unit * dot(change, unit));
}

const Camera::Transport& Camera::transport() const {
  return transport_.get([&] {
    std::vector<double> cuts;
    for (const Joint& joint : joints()) {
      if (joint.cut) cuts.push_back(joint.time);
    }
    auto made =
        std::make_unique<Transport>(TransportedUp(forward_over_time(), up_over_time(), knots(), cuts));
    if (is_closed()) made->seam_twist = made->up.leftover_twist();
    return made;
  });
}

Jet Camera::lap_share(double time, Side side) const {
  const Journey& journey = spec_.position->journey();
  const double first = journey.distance_at(span_.start);
  const double lap = journey.distance_at(span_.end) - first;
  if (lap == 0) return {(time - span_.start) / span_.duration(), 1 / span_.duration()};
  const std::optional<Stride> stride =
      journey.span().contains(time) ? journey.stride(time, side) : std::nullopt;
  const double speed = stride ? stride->distance.d1 : norm(spec_.position->at(time, 1, side));
  return {(journey.distance_at(time) - first) / lap, speed / lap};
}

const Poles& Camera::poles() const {
  return poles_.get([&] {
    return std::make_unique<Poles>(forward_over_time(), up_over_time(), knots(),
                                   spec_.position->span().before == Extrapolation::loop);
  });
}

Vec3 Camera::up_at_pole(const Vec3& forward, double time, Side side) const {
  if (const std::optional<Vec3> right = poles().right_at(span_.resolve(time, side).time))
    return glm::normalize(glm::cross(*right, forward));
  return level_up(forward_over_time(), up_over_time(), span_, time, side);
}

Vec3 Camera::camera_up(const Vec3& forward, double time, Side side) const {
  if (spec_.horizon == Horizon::level) {
    if (const std::optional<Vec3> level = upright(forward, up_at(time, side))) return *level;
    return up_at_pole(forward, time, side);
  }
  const Transport& carrier = transport();
  const Resolved place = span_.resolve(time, side);
  Vec3 up = carrier.up.at(place.time, place.side);
  if (!span_.contains(time)) up = carried(up, this->forward(place.time, place.side), forward);
  if (carrier.seam_twist == 0) return up;
  return seam_turn(forward, place.time, place.side) * up;
}

Quat Camera::seam_turn(const Vec3& forward, double time, Side side) const {
  return from_rotation_vector(forward * (transport().seam_twist * lap_share(time, side).value));
}

Quat Camera::aim(double time, Side side) const {
  if (spec_.rotation)
    return convert_orientation(spec_.rotation->at(channel_time(time, side).value, side), space(),
                               Space::gltf);
  if (is_simple_look_at()) {
    const Quat quick = look_at(in_gltf(spec_.position->at(time, 0, side)),
                               in_gltf(spec_.target->at(target_time(time, side).value, 0, side)), up_);
    if (!std::isnan(quick.x)) return quick;
  }
  const Vec3 ahead = forward(time, side);
  return orientation_from(ahead, camera_up(ahead, time, side));
}

Quat Camera::rotation(double time, Side side) const {
  return spec_.roll ? rolled(aim(time, side), roll(time, side)) : aim(time, side);
}

Quat Camera::aimed_orientation(double time, Space space, Side side) const {
  // Keyed rotations that need no conversion keep their bits.
  if (spec_.rotation && !spec_.roll) {
    return convert_orientation(spec_.rotation->at(channel_time(time, side).value, side), spec_.space, space);
  }
  return convert_orientation(rotation(time, side), Space::gltf, space);
}

double Camera::levelling_rate(const Vec3& ahead, const Vec3& pan, double time, Side side) const {
  const Vec3 up = up_at(time, side);
  if (!upright(ahead, up)) return 0;
  // Staying level while panning takes a twist, which grows without bound towards the pole.
  const Vec3 right = glm::cross(ahead, up);
  double twist = glm::dot(pan, up) * glm::dot(ahead, up);
  if (spec_.up_from) {
    // Moving sideways over a globe tilts up itself.
    const double height = norm(spec_.position->at(time, 0, side) - to_vector(*spec_.up_from));
    if (height > 0) twist += glm::dot(in_gltf(spec_.position->at(time, 1, side)), right) / height;
  }
  return twist / glm::dot(right, right);
}

Vec3 Camera::aimed_angular_velocity(double time, Side side) const {
  const Jet keyed = channel_time(time, side);
  const Vec3 ahead = rotation(time, side) * kAhead;
  Vec3 velocity;
  if (spec_.rotation) {
    velocity = convert_angular_velocity(spec_.rotation->angular_velocity(keyed.value, side) * keyed.d1,
                                        spec_.space, Space::gltf);
  } else {
    velocity = glm::cross(ahead, forward_rate(time, side));
    if (spec_.horizon == Horizon::transport) {
      const Resolved place = span_.resolve(time, side);
      const double seam_twist = transport().seam_twist;
      if (seam_twist != 0)
        velocity += ahead * (seam_twist * lap_share(place.time, place.side).d1 * place.direction);
    } else {
      velocity += ahead * levelling_rate(ahead, velocity, time, side);
    }
  }
  if (spec_.roll)
    velocity -= ahead * (spec_.roll->at(keyed.value, 1, side)[0] * keyed.d1 * kRadiansPerDegree);
  return velocity;
}

}  // namespace keyrail
