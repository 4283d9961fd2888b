// A camera's aim and zoom at many times, with the bits that asking for one time gives. The fast loops leave
// gaps (see rows.hpp), which the code in aim.cpp fills.

#include <algorithm>
#include <array>
#include <functional>

#include "camera/aim/look.hpp"
#include "camera/camera.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

/// Writes the unit vector from each eye to its target, or a gap where the two nearly coincide.
void write_sight_lines(std::span<const double> eyes, const double* targets, double* out) {
  simd_for(eyes.size() / 3, [=](std::size_t i) {
    const Vec3 eye = vec3_row(eyes.data(), i);
    const Vec3 way = vec3_row(targets, i) - eye;
    const double squares = way.x * way.x + way.y * way.y + way.z * way.z;
    const bool is_apart = squares > 4 * kCoincident * kCoincident * glm::dot(eye, eye);
    set_row(out, i, way / plain_norm(is_apart ? squares : kGap));
  });
}

}  // namespace

std::span<const double> Camera::channel_times(std::span<const double> times, std::span<double> room) const {
  if (!is_retimed()) return times;
  spec_.position->journey().sample_keyed_times(times, room);
  return room.first(times.size());
}

void Camera::sample_target(std::span<const double> times, std::span<double> out) const {
  RowBlock<1> room;
  spec_.target->sample(spec_.target_follows ? times : channel_times(times, room), 0, out);
}

void Camera::sample_forwards(std::span<const double> times, std::span<double> out) const {
  if (spec_.target) {
    RowBlock<3> eyes;
    spec_.position->sample(times, 0, eyes);
    sample_target(times, out);
    write_sight_lines(std::span(eyes).first(out.size()), out.data(), out.data());
  } else {
    spec_.position->sample_directions(times, out);
  }
  convert_directions(out, space(), Space::gltf);
}

void Camera::sample_ups(std::span<const double> times, std::span<const double> forwards,
                        std::span<double> out) const {
  if (spec_.horizon == Horizon::level) return sample_upright(forwards, up_, out);
  const Transport& carrier = transport();
  carrier.up.sample(times, std::bind_front(&Camera::sample_forwards, this), forwards, out);
  for (std::size_t i = 0; carrier.seam_twist != 0 && i < times.size(); ++i) {
    if (std::isnan(out[3 * i])) continue;
    const Quat twist = seam_turn(vec3_row(forwards.data(), i), times[i], Side::leaving);
    set_row(out.data(), i, twist * vec3_row(out.data(), i));
  }
}

void Camera::sample_aims(std::span<const double> times, std::span<double> out) const {
  std::array<RowBlock<3>, 2> room;
  const std::span<double> first = std::span(room[0]).first(3 * times.size());
  const std::span<double> second = std::span(room[1]).first(3 * times.size());
  if (is_simple_look_at()) {
    spec_.position->sample(times, 0, first);
    sample_target(times, second);
    convert_directions(first, space(), Space::gltf);
    convert_directions(second, space(), Space::gltf);
    look_at_all(first, second, up_, out.data());
  } else if (spec_.horizon == Horizon::level && spec_.up_from) {
    std::ranges::fill(out, kGap);
  } else {
    sample_forwards(times, first);
    sample_ups(times, first, second);
    orientations_from(first, second, out.data());
  }
  fill_gaps(times, 4, out, [this](double time) { return aim(time, Side::leaving); });
}

void Camera::sample_aimed_rotations(std::span<const double> times, Space space, std::span<double> out) const {
  for_blocks(times, 4, out, [&](std::span<const double> block, std::span<double> rows) {
    RowBlock<1> room;
    const std::span<const double> keyed = spec_.rotation || spec_.roll ? channel_times(block, room) : block;
    if (spec_.rotation) {
      spec_.rotation->sample(keyed, rows);
    } else {
      sample_aims(block, rows);
    }
    const Space own = spec_.rotation ? spec_.space : Space::gltf;
    if (!spec_.roll) return convert_orientations(rows, own, space);
    RowBlock<1> rolls;
    spec_.roll->sample(keyed, 0, rolls);
    convert_orientations(rows, own, Space::gltf);
    roll_all(rows, rolls);
    convert_orientations(rows, Space::gltf, space);
  });
}

void Camera::sample_zoom(std::span<const double> times, std::span<double> out) const {
  if (zoom_ == nullptr) {
    std::ranges::fill(out.first(times.size()), Frustum{}.fov);
    return;
  }
  for_blocks(times, 1, out, [&](std::span<const double> block, std::span<double> rows) {
    RowBlock<1> room;
    zoom_->sample(channel_times(block, room), 0, rows);
    if (!spec_.fov) {
      for (double& row : rows) row = converted_fov(row);
    }
    simd_for(rows.size(),
             [rows](std::size_t i) { rows[i] = clamp_to_range(rows[i], ValueRange::view_angle); });
  });
}

}  // namespace keyrail
