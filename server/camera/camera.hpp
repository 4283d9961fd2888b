#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "camera/aim/poles.hpp"
#include "camera/channels.hpp"
#include "curve/base/lazy.hpp"

namespace keyrail {

class Sequence;

/// A camera as a function of time. Immutable, so safe to share.
class Camera {
 public:
  /// Throws SpecError, whose field names the channel or the constant, or TooMuch.
  explicit Camera(CameraSpec spec);
  ~Camera();
  Camera(const Camera&) = delete;
  Camera& operator=(const Camera&) = delete;

  [[nodiscard]] const CameraSpec& spec() const { return spec_; }
  [[nodiscard]] Space space() const { return spec_.space; }
  /// Null unless it is made of shots.
  [[nodiscard]] const Sequence* sequence() const { return sequence_.get(); }
  [[nodiscard]] bool shakes() const { return shake_.has_value(); }
  /// Whether it goes exactly where its position channel does: it has no shots, and no shake that moves it.
  [[nodiscard]] bool has_plain_path() const { return !sequence_ && !(shake_ && shake_->moves()); }
  /// Whether its channels alone turn it: it has no shots, no `screen` and no shake.
  [[nodiscard]] bool has_plain_view() const { return is_aimed_plainly() && !shake_; }
  /// The path, to measure and to search. Unless it is plain, it is fitted on first use to within a billionth
  /// of its size, which may throw TooMuch. position_at() needs no such set-up.
  [[nodiscard]] const Track& position() const { return has_plain_path() ? *spec_.position : fitted_path(); }
  /// Null until position() has been fitted.
  [[nodiscard]] const Track* fitted_position() const { return path_.ready() ? &fitted_path() : nullptr; }
  [[nodiscard]] const Span& span() const { return span_; }
  /// The journey of each channel that it has. The position's comes first.
  [[nodiscard]] const std::vector<const Journey*>& journeys() const { return journeys_; }
  [[nodiscard]] bool is_retimed() const { return is_retimed_; }
  [[nodiscard]] bool is_closed() const;
  /// A bound on the values, velocities and accelerations of its channels, and of those of its shots.
  [[nodiscard]] double magnitude() const { return magnitude_; }
  /// Does all the set-up that sampling would otherwise do when it first needs it, so that no frame pays for
  /// it.
  void prepare() const;
  /// Whether the path is measured and the horizon transported, where the camera needs that. It is after
  /// prepare().
  [[nodiscard]] bool is_prepared() const;

  /// The time at which every channel is read, but for the position and a target that follows.
  [[nodiscard]] Jet channel_time(double time, Side side) const;

  [[nodiscard]] Pose pose(double time, Space space, Side side = Side::leaving) const;
  /// In its own space, with its derivatives up to `order`. Throws std::invalid_argument if that is above 3.
  [[nodiscard]] Derivatives position_at(double time, std::size_t order = 0, Side side = Side::leaving) const;
  /// Writes position_at(time, order)[order] for each time.
  void sample_positions(std::span<const double> times, std::size_t order, std::span<double> out) const;
  /// The rotation of pose().
  [[nodiscard]] Quat orientation(double time, Space space, Side side = Side::leaving) const;
  /// Writes pose(time, space).rotation for each time as [x, y, z, w].
  void sample_rotations(std::span<const double> times, Space space, std::span<double> out) const;
  /// In radians per second, about the world's axes.
  [[nodiscard]] Vec3 angular_velocity(double time, Space space, Side side = Side::leaving) const;
  /// A sequence has a target if all its cameras have one.
  [[nodiscard]] bool has_target() const;
  /// In its own space. A camera with no target looks at the point that is in focus.
  [[nodiscard]] Vec3 target_at(double time, Side side = Side::leaving) const;
  /// From the camera, before any shake, to its target, which it must have. In its own space.
  [[nodiscard]] Vec3 to_target(double time, Side side = Side::leaving) const;
  /// Degrees, without the shake's.
  [[nodiscard]] double roll(double time, Side side = Side::leaving) const;
  [[nodiscard]] std::array<double, 2> screen(double time, Side side = Side::leaving) const;

  /// The unit vector that a level camera is upright to, in its own space.
  [[nodiscard]] Vec3 world_up(double time, Side side = Side::leaving) const;

  /// Vertical degrees. An overshooting ease or extrapolation is kept strictly between 0 and 180.
  [[nodiscard]] double fov(double time, Side side = Side::leaving) const;
  /// Writes fov(time) for each time.
  void sample_fov(std::span<const double> times, std::span<double> out) const;
  [[nodiscard]] double horizontal_fov(double time) const;
  [[nodiscard]] Sensor sensor() const { return {spec_.sensor_width, spec_.sensor_height, spec_.sensor_fit}; }
  /// Millimetres, for the camera's own sensor.
  [[nodiscard]] double focal_length(double time) const { return focal_length(time, sensor()); }
  /// The lens that gives the same picture on another sensor.
  [[nodiscard]] double focal_length(double time, const Sensor& other) const;
  /// By default the distance to the target, or else 10 m.
  [[nodiscard]] double focus_distance(double time, Space space) const;
  /// The value of any channel whose role is `lens`, or its default.
  [[nodiscard]] Vector lens_value(const CameraChannel& channel, double time, Space space,
                                  Side side = Side::leaving) const;
  /// The channels whose role is `lens` and whose value is not just the default.
  [[nodiscard]] std::vector<const CameraChannel*> lens_channels() const;
  /// Whether it, or a camera in its shots, has that channel.
  [[nodiscard]] bool gives(const CameraChannel& channel) const;
  /// The track of whichever zoom channel it has. Null if it has none.
  [[nodiscard]] const Track* zoom_track() const { return zoom_; }
  [[nodiscard]] bool is_orthographic() const { return keyrail::is_orthographic(spec_); }
  [[nodiscard]] Frustum frustum(double time, Space space, Side side = Side::leaving) const;

  /// The times, from start to end, between which every channel is smooth.
  [[nodiscard]] std::vector<double> knots() const { return knots(span_.start, span_.end); }
  /// The same for any range. A shake is smooth throughout, but adds the cells of one octave, so that no
  /// search steps over its swings.
  [[nodiscard]] std::vector<double> knots(double from, double to, std::size_t octave = 0) const;
  /// When the inner keys of all channels are reached, in order.
  [[nodiscard]] std::vector<Joint> joints() const;
  /// Those strictly between two times, through any loops.
  [[nodiscard]] std::vector<Joint> joints(double from, double to) const;

 private:
  struct Transport {
    TransportedUp up;
    double seam_twist = 0;  ///< Radians that a closed camera spreads over its lap.
  };

  /// Vertical degrees from a value of the zoom track.
  [[nodiscard]] double fov_from(double zoom) const {
    return clamp_to_range(spec_.fov ? zoom : converted_fov(zoom), ValueRange::view_angle);
  }
  [[nodiscard]] double converted_fov(double zoom) const;
  [[nodiscard]] bool is_retimed(const Journey* channel) const;
  [[nodiscard]] Jet target_time(double time, Side side) const;

  // layers.cpp. "Steady" is without the shake, and "aimed" also without shots and `screen`.
  [[nodiscard]] bool is_aimed_plainly() const { return !sequence_ && !spec_.screen; }
  /// The side of a time from which the span's own motion can be measured.
  [[nodiscard]] Side inward(double time, Side side) const;
  [[nodiscard]] const Track& fitted_path() const;
  [[nodiscard]] Derivatives steady_position(double time, std::size_t order, Side side) const;
  void sample_steady_positions(std::span<const double> times, std::span<double> out) const;
  [[nodiscard]] Quat steady_orientation(double time, Space space, Side side) const;
  void sample_steady_rotations(std::span<const double> times, Space space, std::span<double> out) const;
  [[nodiscard]] Quat aimed_orientation(double time, Space space, Side side) const;

  // bulk.cpp. All but the first two take at most kBlockRows times.
  void sample_aimed_rotations(std::span<const double> times, Space space, std::span<double> out) const;
  void sample_zoom(std::span<const double> times, std::span<double> out) const;
  /// channel_time() of each time. The result is in `room`, or is `times` itself.
  [[nodiscard]] std::span<const double> channel_times(std::span<const double> times,
                                                      std::span<double> room) const;
  void sample_target(std::span<const double> times, std::span<double> out) const;
  void sample_aims(std::span<const double> times, std::span<double> out) const;
  /// These two write forward() and camera_up(), or gaps.
  void sample_forwards(std::span<const double> times, std::span<double> out) const;
  void sample_ups(std::span<const double> times, std::span<const double> forwards,
                  std::span<double> out) const;

  // The rest are in glTF's axes.
  [[nodiscard]] Quat framed_rotation(double time, Side side) const;
  /// The same from the aim at the target, the target's direction on the screen, the roll and the world's up.
  [[nodiscard]] Quat framed(const Quat& centred, const Vec3& direction, double roll, const Vec3& up) const;
  /// For at most kBlockRows times.
  void sample_framed_rotations(std::span<const double> times, std::span<double> out) const;
  [[nodiscard]] Vec3 steady_angular_velocity(double time, Side side) const;
  [[nodiscard]] Vec3 aimed_angular_velocity(double time, Side side) const;
  [[nodiscard]] bool is_level_look_at() const { return spec_.target && spec_.horizon == Horizon::level; }
  /// Whether look_at() can aim it, which is the fast way.
  [[nodiscard]] bool is_simple_look_at() const { return is_level_look_at() && !spec_.up_from; }
  [[nodiscard]] Vec3 up_at(double time, Side side) const;
  [[nodiscard]] Direction forward_over_time() const;
  [[nodiscard]] Direction up_over_time() const;
  /// The turn about the view direction that keeps the camera level, in radians per second.
  [[nodiscard]] double levelling_rate(const Vec3& ahead, const Vec3& pan, double time, Side side) const;
  [[nodiscard]] const Poles& poles() const;
  [[nodiscard]] Quat aim(double time, Side side) const;
  [[nodiscard]] Quat rotation(double time, Side side) const;
  [[nodiscard]] Vec3 forward(double time, Side side) const;
  [[nodiscard]] Vec3 forward_rate(double time, Side side) const;
  [[nodiscard]] Vec3 camera_up(const Vec3& forward, double time, Side side) const;
  [[nodiscard]] Vec3 up_at_pole(const Vec3& forward, double time, Side side) const;
  [[nodiscard]] const Transport& transport() const;
  /// The share of a closed camera's seam twist that is due at a time within its span.
  [[nodiscard]] Quat seam_turn(const Vec3& forward, double time, Side side) const;
  /// How much of its lap a closed camera has done, and how fast that grows.
  [[nodiscard]] Jet lap_share(double time, Side side) const;
  [[nodiscard]] Vec3 in_gltf(std::span<const double> direction) const;

  CameraSpec spec_;
  std::vector<const Journey*> journeys_;
  const Track* zoom_ = nullptr;
  Span span_;
  Vec3 up_{0, 1, 0};  ///< In glTF's axes.
  Lazy<Transport> transport_;
  Lazy<Poles> poles_;
  bool is_retimed_ = false;
  double magnitude_ = 0;
  std::unique_ptr<const Sequence> sequence_;
  std::optional<Shake> shake_;
  Lazy<Track> path_;
};

}  // namespace keyrail
