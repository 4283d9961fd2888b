#pragma once

// Which way is up for a camera that is told only where to look. All in glTF's axes.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "curve/math/quaternion.hpp"
#include "curve/spline/span.hpp"

namespace keyrail {

enum class Horizon : std::uint8_t { level, transport };

inline constexpr auto kHorizons =
    choices<Horizon>({{"level", Horizon::level}, {"transport", Horizon::transport}});

/// A unit vector over time.
using Direction = std::function<Vec3(double time, Side side)>;
/// The same in bulk. It writes a row for each time, and may leave gaps (see rows.hpp).
using Directions = std::function<void(std::span<const double> times, std::span<double> rows)>;

/// The unit vector that is perpendicular to `forward` and nearest to `up`. Empty when the camera looks
/// straight up or down.
std::optional<Vec3> upright(const Vec3& forward, const Vec3& up);
/// Writes upright() for each row of `forwards`, or a gap.
void sample_upright(std::span<const double> forwards, const Vec3& up, std::span<double> out);

/// The unit vector to the right of a level camera. Empty when upright() is.
std::optional<Vec3> level_right(const Vec3& forward, const Vec3& up);

/// Like upright(), but always has an answer. While the camera looks straight up or down, it keeps the up
/// vector that it had just before. If there was none, it takes the one from just after.
Vec3 level_up(const Direction& forward, const Vec3& up, const Span& span, double time, Side side);
/// The same, for a world whose up direction changes with time, as on a globe.
Vec3 level_up(const Direction& forward, const Direction& up, const Span& span, double time, Side side);

/// A direction that never changes.
inline Direction fixed_direction(const Vec3& direction) {
  return [direction](double /*time*/, Side /*side*/) { return direction; };
}

/// Turns `up` by the smallest rotation that takes the forward direction `from` to `to` (parallel transport).
Vec3 carried(const Vec3& up, const Vec3& from, const Vec3& to);

/// An up vector carried along a view direction without twist about it (Bishop 1975).
class TransportedUp {
 public:
  /// The camera starts level at the first knot and after each of `cuts`. Throws TooMuch.
  TransportedUp(Direction forward, const Direction& up, std::span<const double> knots,
                std::span<const double> cuts);
  TransportedUp(Direction forward, const Vec3& up, std::span<const double> knots,
                std::span<const double> cuts)
      : TransportedUp(std::move(forward), fixed_direction(up), knots, cuts) {}

  /// `time` must lie between the first knot and the last.
  [[nodiscard]] Vec3 at(double time, Side side) const;
  /// Writes at(time, Side::leaving), or a gap, for each of at most kBlockRows times. `forward` must give the
  /// same bits as the direction that this was made with, and `forwards` are its rows for `times`.
  void sample(std::span<const double> times, const Directions& forward, std::span<const double> forwards,
              std::span<double> out) const;
  /// The roll, in radians, that would turn the last up vector into the first. A closed path must undo it.
  [[nodiscard]] double leftover_twist() const;

 private:
  struct Node {
    double time;
    Vec3 forward;
    Vec3 up;
  };

  [[nodiscard]] Node advance(const Node& from, double time, Side side) const;
  void cover(double to, int depth);

  Direction forward_;
  std::vector<Node> nodes_;  ///< Each knot has two nodes: one for arriving and one for leaving.
};

/// Calls `found` at times further and further before `time`, and then after it, and returns the first result
/// that has a value.
template <class Find>
auto nearest_defined(const Find& found, const Span& span, double time) -> decltype(found(time)) {
  constexpr int kSteps = 16;
  const double reach = span.duration() + std::abs(time - span.start);
  for (const double direction : {-1.0, 1.0}) {
    for (int step = kSteps; step-- > 0;) {
      if (auto value = found(time + direction * std::ldexp(reach, -2 * step))) return value;
    }
  }
  return std::nullopt;
}

}  // namespace keyrail
