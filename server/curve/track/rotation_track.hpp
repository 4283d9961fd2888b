#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "curve/math/quaternion.hpp"
#include "curve/track/journey.hpp"

namespace keyrail {

/// How a rotation moves through one segment.
struct SphereSegment {
  enum class Kind : std::uint8_t {
    components,  ///< The track's curve gives a quaternion to normalise, or Euler angles.
    slerp,       ///< A steady turn by turns[0].
    bezier,      ///< A cumulative cubic Bezier of all three turns (Kim, Kim and Shin 1995).
  };
  Kind kind = Kind::components;
  Quat start = identity_rotation();
  /// Rotation vectors. Each is in the local frame reached by applying the earlier ones to `start`.
  std::array<Vec3, 3> turns{};
};

/// An orientation as a function of time. Its distances are degrees turned. Immutable, so safe to share.
class RotationTrack {
 public:
  /// `curve` interpolates the keys' numbers: three for Euler angles, or four for a quaternion. `sphere` has
  /// an entry for each of its segments, or is empty if they are all of the kind `components`.
  RotationTrack(Curve curve, std::vector<SphereSegment> sphere, EulerAxes axes, Pacing pacing);
  /// The same with no pacing, for segments that are shared with another track.
  RotationTrack(Curve curve, SharedRows<SphereSegment> sphere, EulerAxes axes);
  RotationTrack(const RotationTrack&) = delete;
  RotationTrack& operator=(const RotationTrack&) = delete;

  [[nodiscard]] const Curve& curve() const { return curve_; }
  [[nodiscard]] const SharedRows<SphereSegment>& sphere() const { return sphere_; }
  [[nodiscard]] const Journey& journey() const { return journey_; }
  [[nodiscard]] const Span& span() const { return curve_.span(); }
  [[nodiscard]] const EulerAxes& axes() const { return axes_; }
  /// Whether Euler angles are interpolated as numbers.
  [[nodiscard]] bool is_euler() const { return curve_.dimension() == 3; }
  /// Whether every segment is its curve's quaternion, normalised.
  [[nodiscard]] bool is_by_components() const { return sphere_.empty() && !is_euler(); }

  /// A unit quaternion. Its sign follows the keys', so it may flip from one segment to the next.
  [[nodiscard]] Quat at(double time, Side side = Side::leaving) const;
  /// The rotation at a cursor, ignoring any pacing.
  [[nodiscard]] Quat at(const Cursor& cursor) const {
    return rotation(cursor.segment, curve_.timeline().progress(cursor).value);
  }
  /// Radians per second about the world's axes.
  [[nodiscard]] Vec3 angular_velocity(double time, Side side = Side::leaving) const;
  /// Degrees. If is_euler(), these are the interpolated numbers themselves, so 720 stays 720.
  [[nodiscard]] Vec3 euler(double time, Side side = Side::leaving) const;
  /// Writes at(time) for each time as [x, y, z, w]. Throws std::invalid_argument if `out` is too short.
  void sample(std::span<const double> times, std::span<double> out) const;

  /// Does now all the set-up that would otherwise happen on first use, as Track::prepare() does.
  void prepare() const;

 private:
  [[nodiscard]] Quat from_numbers(const Vector& numbers, std::size_t segment) const;
  [[nodiscard]] Quat rotation(std::size_t segment, double s) const;
  /// Writes rotation(segment, s) for each s, or a gap.
  void write_rotations(std::size_t segment, std::span<const double> s, double* out) const;
  [[nodiscard]] Vec3 turning(std::size_t segment, double s) const;
  [[nodiscard]] Quat inside(double time, Side side) const;
  [[nodiscard]] Vec3 velocity_inside(double time, Side side) const;
  /// The rotation that the earlier cycles of loop-offset have added by `place`.
  [[nodiscard]] Quat offset(const Resolved& place) const;
  [[nodiscard]] Vector euler_numbers(double time, std::size_t order, Side side) const;
  [[nodiscard]] SegmentSpeed speed(std::size_t segment) const;

  Curve curve_;
  SharedRows<SphereSegment> sphere_;
  EulerAxes axes_;
  Journey journey_;
};

using RotationTrackPtr = std::shared_ptr<const RotationTrack>;

/// Compiles a rotation. Values of three components are Euler angles, which are interpolated as numbers.
/// Values of four are quaternions [x, y, z, w]. Tangents and handles have as many components as the values.
/// Throws SpecError.
RotationTrackPtr compile_rotation(TrackSpec spec, EulerAxes axes = {}, Pacing pacing = {});

/// Whether a rotation's last key is the same orientation as its first.
bool ends_in_first_orientation(const TrackSpec& spec, const EulerAxes& axes);

}  // namespace keyrail
