// A camera at many times. Each channel is sampled a block at a time, and gives the same bits as
// asking for one time.

#include <algorithm>
#include <array>
#include <cmath>

#include "camera/aim/look.hpp"
#include "camera/camera.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kBlock = 256;

/// Calls visit(times, channel times, out) for each block. `out` has `width` numbers per time.
template <class Visit>
void for_blocks(const Camera& camera, std::span<const double> times, std::span<double> out, std::size_t width,
                const Visit& visit) {
  std::array<double, kBlock> retimed;
  for (std::size_t first = 0; first < times.size(); first += kBlock) {
    const std::span<const double> block = times.subspan(first, std::min(kBlock, times.size() - first));
    if (camera.is_retimed()) {
      std::ranges::transform(block, retimed.begin(),
                             [&](double time) { return camera.channel_time(time, Side::leaving).value; });
    }
    visit(block, camera.is_retimed() ? std::span(retimed).first(block.size()) : block,
          out.subspan(first * width, block.size() * width));
  }
}

void sample_in_gltf(const Track& track, Space space, std::span<const double> times, std::span<double> out) {
  track.sample(times, 0, out);
  for (std::size_t row = 0; space != Space::gltf && row < out.size(); row += 3) {
    std::ranges::copy(to_vector(convert_direction(to_vec3(out.subspan(row)), space, Space::gltf)), &out[row]);
  }
}

}  // namespace

void Camera::sample_aimed_rotations(std::span<const double> times, Space space, std::span<double> out) const {
  if (!is_simple_look_at()) {
    double* row = out.data();
    for (const double time : times)
      row = std::ranges::copy(to_vector(aimed_orientation(time, space, Side::leaving)), row).out;
    return;
  }
  for_blocks(*this, times, out, 4,
             [&](std::span<const double> block, std::span<const double> keyed, std::span<double> rows) {
               std::array<double, 3 * kBlock> eyes;
               std::array<double, 3 * kBlock> targets;
               std::array<double, kBlock> rolls;
               const std::size_t count = block.size();
               sample_in_gltf(*spec_.position, spec_.space, block, std::span(eyes).first(3 * count));
               sample_in_gltf(*spec_.target, spec_.space, spec_.target_follows ? block : keyed,
                              std::span(targets).first(3 * count));
               if (spec_.roll) spec_.roll->sample(keyed, 0, std::span(rolls).first(count));
               look_at_all(std::span(eyes).first(3 * count), targets, up_, rows.data());
               for (std::size_t i = 0; i < count; ++i) {
                 if (!spec_.roll && space == Space::gltf && !std::isnan(rows[4 * i])) continue;
                 Quat turned = to_quat(rows.subspan(4 * i));
                 if (std::isnan(turned.x)) turned = aim(block[i], Side::leaving);
                 if (spec_.roll) turned = rolled(turned, rolls[i]);
                 std::ranges::copy(to_vector(convert_orientation(turned, Space::gltf, space)), &rows[4 * i]);
               }
             });
}

void Camera::sample_zoom(std::span<const double> times, std::span<double> out) const {
  if (zoom_ == nullptr) {
    std::ranges::fill(out.first(times.size()), Frustum{}.fov);
    return;
  }
  for_blocks(*this, times, out, 1,
             [&](std::span<const double> /*block*/, std::span<const double> keyed, std::span<double> rows) {
               zoom_->sample(keyed, 0, rows);
               for (double& row : rows) row = fov_from(row);
             });
}

}  // namespace keyrail
