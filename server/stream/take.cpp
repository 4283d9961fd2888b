#include "stream/take.hpp"

#include <cmath>
#include <cstring>
#include <stdexcept>

#include "camera/aim/space.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail::stream {
namespace {

/// One sample as kFrameQuery asks for it.
struct SampleRow {
  double time;
  std::array<double, 3> position;
  std::array<double, 4> rotation;
  double fov;
  double horizontal_fov;
  double focal_length;
  std::array<double, 2> shift;
  double focus_distance;
  double f_stop;
  double ortho_height;
};

/// Millimetres on the sensor. They are rounded to a picometre, so that a sensor keeps one size during a zoom.
double picture_size(double focal_length, double fov) {
  constexpr double kPerMillimetre = 1e9;
  return std::round(2 * focal_length * std::tan(fov * kRadiansPerDegree / 2) * kPerMillimetre) /
         kPerMillimetre;
}

Frame frame_of(const SampleRow& row) {
  // Blender's world has the axes of tracking data. The angles count from a camera that is level and looks
  // along +Y.
  static const Quat level = convert_orientation(identity_rotation(), Space::gltf, Space::blender);
  const Vec3 angles = EulerAxes{EulerOrder::intrinsic_zxy}.angles(to_quat(row.rotation) * conjugated(level));
  return {.time = row.time,
          .position = to_vec3(row.position),
          .pan = angles.z,
          .tilt = angles.x,
          .roll = angles.y,
          .focal_length = row.focal_length,
          .picture_width = picture_size(row.focal_length, row.horizontal_fov),
          .picture_height = picture_size(row.focal_length, row.fov),
          .shift_right = row.shift[0],
          .shift_up = row.shift[1],
          .focus_distance = row.focus_distance,
          .f_stop = row.f_stop};
}

}  // namespace

std::vector<Frame> read_frames(std::string_view samples) {
  if (samples.empty() || samples.size() % sizeof(SampleRow) != 0)
    throw std::runtime_error("The server's reply is not a table of a camera's samples.");
  std::vector<Frame> frames;
  frames.reserve(samples.size() / sizeof(SampleRow));
  for (; !samples.empty(); samples.remove_prefix(sizeof(SampleRow))) {
    SampleRow row{};
    std::memcpy(&row, samples.data(), sizeof row);
    if (row.ortho_height > 0) {
      throw std::runtime_error("The camera is orthographic at " + roughly(row.time) +
                               " s, which tracking data cannot say. Give it a fov or a focal_length.");
    }
    frames.push_back(frame_of(row));
  }
  return frames;
}

}  // namespace keyrail::stream
