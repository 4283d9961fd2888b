// What lies over a camera's aim. The steady camera is its shots, or else its channels with the target put in
// its place on the screen. The shake goes on top of that.

#include <algorithm>
#include <array>
#include <functional>

#include "camera/aim/look.hpp"
#include "camera/rig/framing.hpp"
#include "camera/rig/pieces.hpp"
#include "camera/sequence.hpp"
#include "curve/base/arguments.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {

Side Camera::inward(double time, Side side) const {
  if (span_.duration() == 0) return side;
  if (time == span_.start) return Side::leaving;
  return time == span_.end ? Side::arriving : side;
}

Quat Camera::framed(const Quat& centred, const Vec3& direction, double roll, const Vec3& up) const {
  const auto towards = [&](const Vec3& seen) {
    return spec_.horizon == Horizon::level ? framed_level(centred, seen, up)
                                           : centred * shortest_turn(seen, Vec3(0, 0, -1));
  };
  if (!spec_.roll) return towards(direction);
  const Quat turn = rolled(identity_rotation(), roll);
  return towards(turn * direction) * turn;
}

Quat Camera::framed_rotation(double time, Side side) const {
  const Vec3 direction = direction_on_screen(frustum(time, space(), side), screen(time, side),
                                             norm(to_vector(to_target(time, side))));
  return framed(aim(time, side), direction, roll(time, side), up_at(time, side));
}

void Camera::sample_framed_rotations(std::span<const double> times, std::span<double> out) const {
  const auto one = [this](double time) { return framed_rotation(time, Side::leaving); };
  if (is_orthographic() || spec_.up_from) {
    std::ranges::fill(out, kGap);
    return fill_gaps(times, 4, out, one);
  }
  RowBlock<1> room;
  const std::span<const double> keyed = channel_times(times, room);
  const auto sampled = [keyed](const TrackPtr& track) {
    RowBlock<2> rows{};
    if (track) track->sample(keyed, 0, rows);
    return rows;
  };
  RowBlock<1> fovs;
  sample_zoom(times, fovs);
  RowBlock<3> directions;
  directions_on_screen(std::span(fovs).first(times.size()), spec_.aspect, sampled(spec_.screen).data(),
                       sampled(spec_.shift).data(), directions.data());
  sample_aims(times, out);
  if (spec_.horizon == Horizon::level && !spec_.roll) {
    frame_all_level(out, directions.data(), up_);
  } else {
    const RowBlock<2> rolls = sampled(spec_.roll);
    for (std::size_t i = 0; i < times.size(); ++i)
      set_row(out.data(), i, framed(quat_row(out.data(), i), vec3_row(directions.data(), i), rolls[i], up_));
  }
  fill_gaps(times, 4, out, one);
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
  if (is_aimed_plainly()) return sample_aimed_rotations(times, space, out);
  if (sequence_) {
    sequence_->sample(
        times, 4, out,
        [](const Camera& camera, std::span<const double> local, std::span<double> rows) {
          camera.sample_rotations(local, Space::gltf, rows);
        },
        [this](double time, std::span<double> row) {
          set_row(row.data(), 0, sequence_->rotation(time, Side::leaving));
        });
  } else {
    for_blocks(times, 4, out, std::bind_front(&Camera::sample_framed_rotations, this));
  }
  convert_orientations(out.first(4 * times.size()), Space::gltf, space);
}

void Camera::sample_rotations(std::span<const double> times, Space space, std::span<double> out) const {
  check_output(times.size(), 4, out.size());
  if (!shake_) return sample_steady_rotations(times, space, out);
  Shake::Reader shake(*shake_);
  for_blocks(times, 4, out, [&](std::span<const double> block, std::span<double> rows) {
    sample_steady_rotations(block, Space::gltf, rows);
    shake.turn_all(block, rows);
    convert_orientations(rows, Space::gltf, space);
  });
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
    convert_points(rows, camera.space(), space());
  };
  sequence_->sample(times, 3, out, shot, [&](double time, std::span<double> row) {
    set_row(row.data(), 0, sequence_->position(time, 0, Side::leaving)[0]);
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
      set_row(out.data(), i, position_at(times[i], order)[order]);
    return;
  }
  if (!shake_ || !shake_->moves()) return sample_steady_positions(times, out);
  Shake::Reader shake(*shake_);
  for_blocks(times, 3, out, [&](std::span<const double> block, std::span<double> rows) {
    RowBlock<4> rotations;
    RowBlock<3> offsets;
    sample_steady_rotations(block, Space::gltf, rotations);
    shake.sample_offsets(block, rotations, offsets);
    convert_directions(std::span(offsets).first(rows.size()), Space::gltf, space());
    sample_steady_positions(block, rows);
    simd_for(rows.size(), [rows, offset = offsets.data()](std::size_t i) { rows[i] += offset[i]; });
  });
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
