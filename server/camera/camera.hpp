#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "camera/aim/horizon.hpp"
#include "camera/aim/lens.hpp"
#include "camera/aim/poles.hpp"
#include "curve/base/lazy.hpp"
#include "curve/track/rotation_track.hpp"
#include "curve/track/track.hpp"

namespace keyrail {

/// A camera's channels and constants, all in `space`. Only the position is required.
struct CameraSpec {
  Space space = Space::gltf;
  TrackPtr position;
  TrackPtr target;  ///< At most one of target and rotation. With neither, it looks along its path.
  RotationTrackPtr rotation;
  TrackPtr roll;          ///< Degrees, counter-clockwise as seen from behind.
  TrackPtr fov;           ///< Vertical degrees. At most one of fov and focal_length.
  TrackPtr focal_length;  ///< Millimetres.
  TrackPtr focus_distance;

  double sensor_height = 24;  ///< Millimetres.
  double aspect = 16.0 / 9;
  std::optional<double> near;  ///< 0.1 m by default.
  std::optional<double> far;   ///< 1000 m by default.
  Horizon horizon = Horizon::level;
  std::optional<Vec3> up;  ///< The space's by default.
  EulerOrder euler_order = EulerOrder::xyz;
  bool retime = true;  ///< Whether the other channels keep step with a position whose pacing moves its keys.
  /// By default, from the first to the last time of the channels that move.
  std::optional<Span> span;
};

/// A camera as a function of time. Immutable, so safe to share.
class Camera {
 public:
  /// Throws SpecError, whose field names the channel or the constant.
  explicit Camera(CameraSpec spec);
  Camera(const Camera&) = delete;
  Camera& operator=(const Camera&) = delete;

  [[nodiscard]] const CameraSpec& spec() const { return spec_; }
  [[nodiscard]] Space space() const { return spec_.space; }
  [[nodiscard]] const Track& position() const { return *spec_.position; }
  [[nodiscard]] const Span& span() const { return span_; }
  /// Of every channel that it has, the position's first.
  [[nodiscard]] const std::vector<const Journey*>& journeys() const { return journeys_; }
  [[nodiscard]] bool is_retimed() const { return spec_.retime && position().journey().pacing().moves_keys(); }
  /// Whether sampling will find every costly extra built already.
  [[nodiscard]] bool is_prepared() const;

  /// The time at which every channel but the position is read.
  [[nodiscard]] Jet channel_time(double time, Side side) const;

  [[nodiscard]] Pose pose(double time, Space space, Side side = Side::leaving) const;
  /// Writes pose(time, space).rotation for each time as [x, y, z, w].
  void sample_rotations(std::span<const double> times, Space space, std::span<double> out) const;
  /// Radians a second about the world's axes.
  [[nodiscard]] Vec3 angular_velocity(double time, Space space, Side side = Side::leaving) const;
  /// From the camera to its target, which it must have, in its own space.
  [[nodiscard]] Vec3 to_target(double time, Side side = Side::leaving) const;

  /// Vertical degrees. An overshooting ease or extrapolation is kept strictly between 0 and 180.
  [[nodiscard]] double fov(double time, Side side = Side::leaving) const;
  /// Writes fov(time) for each time.
  void sample_fov(std::span<const double> times, std::span<double> out) const;
  [[nodiscard]] double focal_length(double time) const;
  /// By default the distance to the target, or else 10 m.
  [[nodiscard]] double focus_distance(double time, Space space) const;
  [[nodiscard]] Frustum frustum(double time, Space space) const;

  /// The times, from start to end, between which every channel is smooth.
  [[nodiscard]] std::vector<double> knots() const;
  /// When the inner keys of all channels are reached, in order.
  [[nodiscard]] std::vector<Joint> joints() const;

 private:
  struct Transport {
    TransportedUp up;
    double seam_twist = 0;  ///< Radians that a closed camera spreads over its lap.
  };

  /// From the value of whichever lens channel there is.
  [[nodiscard]] double fov_from(double lens) const {
    constexpr double kNarrowest = 1e-6;
    return std::clamp(spec_.fov ? lens : fov_from_focal_length(std::max(lens, 0.0), spec_.sensor_height),
                      kNarrowest, 180 - kNarrowest);
  }
  [[nodiscard]] Quat orientation(double time, Space space, Side side) const;

  // The rest are in glTF's axes.
  [[nodiscard]] bool is_level_look_at() const { return spec_.target && spec_.horizon == Horizon::level; }
  [[nodiscard]] static Quat rolled(const Quat& aimed, double degrees);
  [[nodiscard]] Quat aim(double time, Side side) const;
  [[nodiscard]] Quat rotation(double time, Side side) const;
  [[nodiscard]] Vec3 forward(double time, Side side) const;
  [[nodiscard]] Vec3 forward_rate(double time, Side side) const;
  [[nodiscard]] Vec3 camera_up(const Vec3& forward, double time, Side side) const;
  [[nodiscard]] Vec3 up_at_pole(const Vec3& forward, double time, Side side) const;
  [[nodiscard]] const Transport& transport() const;
  /// How much of its lap a closed camera has done, and how fast that grows.
  [[nodiscard]] Jet lap_share(double time, Side side) const;
  [[nodiscard]] Vec3 in_gltf(std::span<const double> direction) const;

  CameraSpec spec_;
  std::vector<const Journey*> journeys_;
  Span span_;
  Vec3 up_{0, 1, 0};  ///< In glTF's axes.
  Lazy<Transport> transport_;
  Lazy<Poles> poles_;
};

using CameraPtr = std::shared_ptr<const Camera>;

}  // namespace keyrail
