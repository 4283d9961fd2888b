// What lies over a camera's aim. The steady camera is its shots, or else its channels with the target put in
// its place on the screen. The shake goes on top of that.

#include <algorithm>
#include <array>

#include "camera/rig/framing.hpp"
#include "camera/rig/pieces.hpp"
#include "camera/sequence.hpp"
#include "curve/base/arguments.hpp"

namespace keyrail {
namespace {

void write_row(const Vector& row, std::span<double> out) { std::ranges::copy(row, out.begin()); }

}  // namespace

Side Camera::inward(double time, Side side) const {
  if (span_.duration() == 0) return side;
  if (time == span_.start) return Side::leaving;
  return time == span_.end ? Side::arriving : side;
}

Quat Camera::framed_rotation(double time, Side side) const {
  const double keyed = channel_time(time, side).value;
  const Quat roll = rolled(identity_rotation(), spec_.roll ? spec_.roll->at(keyed, 0, side)[0] : 0);
  const Vec3 direction = roll * direction_on_screen(frustum(time, space(), side), screen(time, side),
                                                    norm(to_vector(to_target(time, side))));
  const Quat centred = aim(time, side);
  if (spec_.horizon == Horizon::level) return framed_level(centred, direction, up_at(time, side)) * roll;
  return centred * shortest_turn(direction, Vec3(0, 0, -1)) * roll;
}

Quat Camera::steady_orientation(double time, Space space, Side side) const {
  if (is_aimed_plainly()) return aimed_orientation(time, space, side);
  return convert_orientation(sequence_ ? sequence_->rotation(time, side) : framed_rotation(time, side),
                             Space::gltf, space);
}

Quat Camera::orientation(double time, Space space, Side side) const {
  if (!shake_) return steady_orientation(time, space, side);
  Shake::Reader shake(*shake_);
  shake.seek(time, 0, side);
  return convert_orientation(steady_orientation(time, Space::gltf, side) * shake.turn(), Space::gltf, space);
}

void Camera::sample_steady_rotations(std::span<const double> times, Space space,
                                     std::span<double> out) const {
  const auto one = [&](double time, std::span<double> row) {
    write_row(to_vector(steady_orientation(time, space, Side::leaving)), row);
  };
  if (is_aimed_plainly()) {
    sample_aimed_rotations(times, space, out);
  } else if (sequence_) {
    const auto shot = [&](const Camera& camera, std::span<const double> local, std::span<double> rows) {
      camera.sample_rotations(local, Space::gltf, rows);
      for (std::size_t row = 0; space != Space::gltf && row < rows.size(); row += 4)
        write_row(to_vector(convert_orientation(to_quat(rows.subspan(row)), Space::gltf, space)),
                  rows.subspan(row));
    };
    sequence_->sample(times, 4, out, shot, one);
  } else {
    for (std::size_t i = 0; i < times.size(); ++i) one(times[i], out.subspan(4 * i));
  }
}

void Camera::sample_rotations(std::span<const double> times, Space space, std::span<double> out) const {
  check_output(times.size(), 4, out.size());
  sample_steady_rotations(times, shake_ ? Space::gltf : space, out);
  if (!shake_) return;
  Shake::Reader shake(*shake_);
  for (std::size_t i = 0; i < times.size(); ++i) {
    shake.seek(times[i], 0, Side::leaving);
    const std::span<double> row = out.subspan(4 * i);
    write_row(to_vector(convert_orientation(to_quat(row) * shake.turn(), Space::gltf, space)), row);
  }
}

Vec3 Camera::steady_angular_velocity(double time, Side side) const {
  if (sequence_) return sequence_->angular_velocity(time, side);
  if (is_aimed_plainly()) return aimed_angular_velocity(time, side);
  const auto framed = [this](double t, Side from) { return framed_rotation(t, from); };
  return measured_angular_velocity(framed, time, inward(time, side));
}

Vec3 Camera::angular_velocity(double time, Space space, Side side) const {
  Vec3 velocity = steady_angular_velocity(time, side);
  if (shake_) {
    Shake::Reader shake(*shake_);
    shake.seek(time, 1, side);
    velocity += steady_orientation(time, Space::gltf, side) * shake.angular_velocity();
  }
  return convert_angular_velocity(velocity, Space::gltf, space);
}

Derivatives Camera::steady_position(double time, std::size_t order, Side side) const {
  return sequence_ ? sequence_->position(time, order, side)
                   : derivatives_of(*spec_.position, time, order, side);
}

Derivatives Camera::position_at(double time, std::size_t order, Side side) const {
  check_order(order);
  Derivatives point = steady_position(time, order, side);
  if (!shake_ || !shake_->moves()) return point;
  Shake::Reader shake(*shake_);
  shake.seek(time, order, side);
  const Turning steady{[&](double t, Side /*inward*/) { return steady_orientation(t, Space::gltf, side); },
                       [this](double t, Side from) { return steady_angular_velocity(t, from); }};
  const Derivatives offset = turned(shake.offset(), steady, time, order, inward(time, side));
  for (std::size_t k = 0; k <= order; ++k) point[k] += convert_direction(offset[k], Space::gltf, space());
  return point;
}

void Camera::sample_steady_positions(std::span<const double> times, std::span<double> out) const {
  if (!sequence_) {
    spec_.position->sample(times, 0, out);
    return;
  }
  const auto shot = [&](const Camera& camera, std::span<const double> local, std::span<double> rows) {
    camera.sample_positions(local, 0, rows);
    for (std::size_t row = 0; camera.space() != space() && row < rows.size(); row += 3)
      write_row(to_vector(convert_point(to_vec3(rows.subspan(row)), camera.space(), space())),
                rows.subspan(row));
  };
  sequence_->sample(times, 3, out, shot, [&](double time, std::span<double> row) {
    write_row(to_vector(sequence_->position(time, 0, Side::leaving)[0]), row);
  });
}

void Camera::sample_positions(std::span<const double> times, std::size_t order, std::span<double> out) const {
  if (has_plain_path()) {
    spec_.position->sample(times, order, out);
    return;
  }
  check_output(times.size(), 3, out.size());
  if (order > 0) {
    for (std::size_t i = 0; i < times.size(); ++i)
      write_row(to_vector(position_at(times[i], order)[order]), out.subspan(3 * i));
    return;
  }
  sample_steady_positions(times, out);
  if (!shake_ || !shake_->moves()) return;
  constexpr std::size_t kRotations = 256;
  std::array<double, 4 * kRotations> rotations;
  Shake::Reader shake(*shake_);
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (i % kRotations == 0)
      sample_steady_rotations(times.subspan(i, std::min(kRotations, times.size() - i)), Space::gltf,
                              rotations);
    shake.seek(times[i], 0, Side::leaving);
    const Vec3 offset = to_quat(std::span(rotations).subspan(4 * (i % kRotations))) * shake.offset()[0];
    const std::span<double> row = out.subspan(3 * i);
    write_row(to_vector(to_vec3(row) + convert_direction(offset, Space::gltf, space())), row);
  }
}

const Track& Camera::fitted_path() const {
  return path_.get([this] {
    const Moving motion = [this](double time, std::size_t order, Side side) {
      return position_at(time, order, side);
    };
    const PiecewisePath fit = fit_pieces(motion, knots(span_.start, span_.end, Shake::kOctaves - 1));
    return std::make_unique<Track>(
        curve_through(fit, {span_, joints(), position_at(span_.end)[0], 0, is_closed()}), Pacing{},
        [this](double time, std::size_t order, Side side) {
          return to_vector(position_at(time, order, side)[order]);
        });
  });
}

}  // namespace keyrail
