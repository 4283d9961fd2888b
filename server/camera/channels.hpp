#pragma once

// What a camera is made of. Documents, storage, samples, segments and reduction all read the table of
// channels below, so a new lens channel is a member of CameraSpec and a row there.

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "camera/aim/horizon.hpp"
#include "camera/aim/lens.hpp"
#include "camera/rig/follow.hpp"
#include "camera/rig/shake.hpp"

// windows.h defines both of these as nothing.
#pragma push_macro("near")
#pragma push_macro("far")
#undef near
#undef far

namespace keyrail {

class Camera;
using CameraPtr = std::shared_ptr<const Camera>;

/// A stretch of a camera's time, as part of a sequence.
struct Shot {
  CameraPtr camera;
  std::optional<double> from;  ///< The camera's span by default.
  std::optional<double> to;
  double blend =
      0;         ///< The seconds by which it overlaps the shot before. It is shortened if it does not fit.
  EasePtr ease;  ///< Of the blend. Null is smoothstep.
};

/// Shots one after another, from time 0.
struct SequenceSpec {
  std::vector<Shot> shots;
  Extrapolation before = Extrapolation::hold;  ///< Each is hold, loop or ping_pong.
  Extrapolation after = Extrapolation::hold;
};

inline constexpr std::size_t kMostNestedSequences = 8;
inline constexpr std::string_view kNestingRule =
    "Sequences may be nested 8 deep. List the inner shots directly, or reduce an inner sequence to keys.";

/// A camera's channels and constants, all in `space`. It needs only a position, or else a sequence.
/// Programs may fill it in by position, so new members go at the end.
struct CameraSpec {
  Space space = Space::gltf;

  TrackPtr position;
  TrackPtr target;  ///< At most one of target and rotation. With neither, it looks along its path.
  RotationTrackPtr rotation;
  TrackPtr roll;  ///< Degrees, counter-clockwise as seen from behind.
  /// Vertical degrees. Give at most one of fov, focal_length, horizontal_fov and ortho_height.
  TrackPtr fov;
  TrackPtr focal_length;  ///< Millimetres, measured against the sensor.
  TrackPtr focus_distance;

  double sensor_height = Sensor{}.height;  ///< Millimetres.
  double aspect = 16.0 / 9;                ///< The picture's width over its height.
  std::optional<double> near;              ///< 0.1 m by default.
  std::optional<double> far;               ///< 1000 m by default.
  Horizon horizon = Horizon::level;
  std::optional<Vec3> up;  ///< The space's by default.
  EulerOrder euler_order = EulerOrder::xyz;
  bool retime = true;  ///< Whether the other channels keep step with a position whose pacing moves its keys.

  /// By default, from the first to the last time of the channels that move.
  std::optional<Span> span;

  TrackPtr horizontal_fov;  ///< Degrees across the picture's width.
  TrackPtr ortho_height;    ///< Makes the camera orthographic, with a picture this high.
  TrackPtr shift;           ///< How far the frame slides right and up, in its own widths and heights.
  TrackPtr f_stop;
  double sensor_width = Sensor{}.width;
  SensorFit sensor_fit = SensorFit::vertical;
  std::optional<Vec3> up_from;  ///< In place of `up`: up is away from this point, as on a globe.

  TrackPtr screen;  ///< Where the target sits in the picture: from -1 to 1, to the right and up.
  /// In place of `position` and `target`. The camera fills those in from these, and never retimes them.
  std::optional<Follow> position_follows;
  std::optional<Follow> target_follows;
  std::optional<ShakeSpec> shake;
  std::optional<SequenceSpec> sequence;  ///< In place of all channels.

  /// `near` and `far` under names that windows.h leaves alone.
  std::optional<double>& near_plane() { return near; }
  std::optional<double>& far_plane() { return far; }
};

bool is_orthographic(const CameraSpec& spec);

/// The values that a channel's keys may have.
enum class ValueRange : std::uint8_t {
  any,
  not_negative,
  positive,
  view_angle,  ///< More than 0 and less than 180.
  on_screen,   ///< From -1 to 1. An ease may carry it beyond.
};

bool is_in_range(double value, ValueRange range);

/// An ease or an extrapolation can overshoot the range. This brings the value back into it.
inline double clamp_to_range(double value, ValueRange range) {
  constexpr double kLeastPositive = 1e-12;
  constexpr double kNarrowestDegrees = 1e-6;
  if (range == ValueRange::any || range == ValueRange::on_screen) return value;
  if (range == ValueRange::view_angle) return std::clamp(value, kNarrowestDegrees, 180 - kNarrowestDegrees);
  const double least = range == ValueRange::positive ? kLeastPositive : 0;
  return value > least ? value : least;
}

struct CameraChannel {
  enum class Role : std::uint8_t {
    pose,  ///< Places or turns the camera. Segments and reductions give a position and a rotation for these.
    zoom,  ///< One way to give the angle of view. Segments and reductions give `fov` for these.
    lens,  ///< Goes through segments and reductions under its own name.
  };
  enum class Unit : std::uint8_t {
    length,  ///< In the units of the camera's space.
    degrees,
    other,
  };

  std::string_view name;
  TrackPtr CameraSpec::* track;  ///< Null for the rotation, whose track has a type of its own.
  std::size_t dimension;
  unsigned storage_bit;  ///< Marks the channel in a stored key. It must never change or be used again.
  Role role;
  Unit unit;
  ValueRange range = ValueRange::any;
  double default_value = 0;  ///< Of each component, for a camera without the channel.

  /// Whether it interpolates with `monotone` in place of any cubic scheme, so that it never overshoots.
  [[nodiscard]] constexpr bool is_monotone() const { return role != Role::pose || dimension == 1; }
};

/// The position comes first.
inline constexpr auto kCameraChannels = [] {
  using enum CameraChannel::Role;
  using enum CameraChannel::Unit;
  using enum ValueRange;
  return std::to_array<CameraChannel>({
      {"position", &CameraSpec::position, 3, 4, pose, length},
      {"target", &CameraSpec::target, 3, 5, pose, length},
      {"rotation", nullptr, 4, 6, pose, degrees},
      {"roll", &CameraSpec::roll, 1, 7, pose, degrees},
      {"fov", &CameraSpec::fov, 1, 8, zoom, degrees, view_angle},
      {"focal_length", &CameraSpec::focal_length, 1, 9, zoom, other, positive},
      {"horizontal_fov", &CameraSpec::horizontal_fov, 1, 23, zoom, degrees, view_angle},
      {"focus_distance", &CameraSpec::focus_distance, 1, 10, lens, length, not_negative},
      {"shift", &CameraSpec::shift, 2, 24, lens, other},
      {"ortho_height", &CameraSpec::ortho_height, 1, 25, lens, length, positive},
      {"f_stop", &CameraSpec::f_stop, 1, 26, lens, other, positive, 2.8},
      {"screen", &CameraSpec::screen, 2, 28, pose, other, on_screen},
  });
}();

/// Null if no channel has that name.
constexpr const CameraChannel* find_channel(std::string_view name) {
  for (const CameraChannel& channel : kCameraChannels) {
    if (channel.name == name) return &channel;
  }
  return nullptr;
}

/// For a name that is written in the code. A wrong one does not compile.
consteval const CameraChannel& channel_named(std::string_view name) { return *find_channel(name); }

/// Gives `near`, `far` and `up` their defaults where they are missing, and throws SpecError at the first
/// thing that is wrong.
void complete_and_check(CameraSpec& spec);

}  // namespace keyrail

#pragma pop_macro("far")
#pragma pop_macro("near")
