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
    components,  ///< The track's curve gives it, as a quaternion to normalise or as Euler angles.
    slerp,       ///< By the first of `turns`.
    bezier,      ///< By all three, as a cumulative cubic Bezier (Kim, Kim and Shin 1995).
  };
  Kind kind = Kind::components;
  Quat start = identity_rotation();
  std::array<Vec3, 3> turns{};  ///< Rotation vectors, each in the frame that the ones before it lead to.
};

/// An orientation as a function of time. Its distances are degrees turned. Immutable, so safe to share.
class RotationTrack {
 public:
  /// `curve` has the keys' numbers: three are Euler angles and four a quaternion. `sphere` has an entry
  /// for each of its segments, or none if all go by components.
  RotationTrack(Curve curve, std::vector<SphereSegment> sphere, EulerAxes axes, Pacing pacing);
  RotationTrack(const RotationTrack&) = delete;
  RotationTrack& operator=(const RotationTrack&) = delete;

  [[nodiscard]] const Curve& curve() const { return curve_; }
  [[nodiscard]] const Journey& journey() const { return journey_; }
  [[nodiscard]] const Span& span() const { return curve_.span(); }
  [[nodiscard]] const EulerAxes& axes() const { return axes_; }
  /// Whether Euler angles are interpolated as numbers.
  [[nodiscard]] bool is_euler() const { return curve_.dimension() == 3; }
  /// Whether every segment is its curve's quaternion, normalised.
  [[nodiscard]] bool is_by_components() const { return sphere_.empty() && !is_euler(); }

  /// A unit quaternion. Its sign follows the keys', so it may flip from one segment to the next.
  [[nodiscard]] Quat at(double time, Side side = Side::leaving) const;
  /// By the keys' own timing.
  [[nodiscard]] Quat at(const Cursor& cursor) const {
    return rotation(cursor.segment, curve_.timeline().progress(cursor).value);
  }
  /// Radians a second about the world's axes.
  [[nodiscard]] Vec3 angular_velocity(double time, Side side = Side::leaving) const;
  /// The interpolated numbers themselves if is_euler(), so 720 stays 720.
  [[nodiscard]] Vec3 euler(double time, Side side = Side::leaving) const;
  /// Writes at(time) for each time as [x, y, z, w].
  void sample(std::span<const double> times, std::span<double> out) const;

 private:
  [[nodiscard]] Quat from_numbers(const Vector& numbers, std::size_t segment) const;
  [[nodiscard]] Quat rotation(std::size_t segment, double s) const;
  [[nodiscard]] Vec3 turning(std::size_t segment, double s) const;
  [[nodiscard]] Quat inside(double time, Side side) const;
  [[nodiscard]] Vec3 velocity_inside(double time, Side side) const;
  /// What the cycles of loop-offset before `place` add up to.
  [[nodiscard]] Quat offset(const Resolved& place) const;
  [[nodiscard]] Vector euler_numbers(double time, std::size_t order, Side side) const;
  [[nodiscard]] SegmentSpeed speed(std::size_t segment) const;

  Curve curve_;
  std::vector<SphereSegment> sphere_;
  EulerAxes axes_;
  Journey journey_;
};

using RotationTrackPtr = std::shared_ptr<const RotationTrack>;

/// Values of three components are Euler angles, interpolated as numbers; of four, quaternions [x, y, z, w].
/// Tangents and handles have the values' shape. Throws SpecError.
RotationTrackPtr compile_rotation(TrackSpec spec, EulerAxes axes = {}, Pacing pacing = {});

/// Whether the last key of such a spec is the first one's orientation.
bool ends_in_first_orientation(const TrackSpec& spec, const EulerAxes& axes);

}  // namespace keyrail
