#pragma once

// A camera's frames in the terms of tracking data: metres and degrees, with X right, Y forward and Z up.

#include <memory>
#include <string_view>
#include <vector>

#include "curve/math/quaternion.hpp"

namespace keyrail::stream {

struct Frame {
  double time = 0;
  Vec3 position{0};
  double pan = 0;   ///< From looking along +Y, growing to the left; within 180 either way.
  double tilt = 0;  ///< Upwards; within 90 either way.
  double roll =
      0;  ///< Clockwise from behind; within 180 either way. It is 0 when looking straight up or down.
  double focal_length = 0;   ///< Millimetres, as are the next two.
  double picture_width = 0;  ///< Of the part of the sensor that the picture covers.
  double picture_height = 0;
  double shift_right = 0;  ///< In widths of the picture.
  double shift_up = 0;     ///< In its heights.
  double focus_distance = 0;
  double f_stop = 0;
};

/// Every frame of one state of a camera, from its start. Holding them all lets it play on with no server.
struct Take {
  std::vector<Frame> frames;  ///< Never empty.
  double end = 0;             ///< The camera's last time, which may fall after the last frame.

  [[nodiscard]] bool ends_on_a_frame() const { return frames.back().time == end; }
  /// The frames in one lap of a loop. A frame at the very end gives way to the next lap's first.
  [[nodiscard]] std::size_t lap() const {
    return frames.size() - (ends_on_a_frame() && frames.size() > 1 ? 1 : 0);
  }
};

using TakePtr = std::shared_ptr<const Take>;

/// The query, less the times, for the samples that read_frames() takes.
inline constexpr std::string_view kFrameQuery =
    "format=f64&space=blender&"
    "fields=position,rotation,fov,horizontal_fov,focal_length,shift,focus_distance,f_stop,ortho_height";

/// Throws std::runtime_error if these are not such samples, or if the camera is orthographic.
std::vector<Frame> read_frames(std::string_view samples);

}  // namespace keyrail::stream
