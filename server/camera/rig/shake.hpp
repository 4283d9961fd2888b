#pragma once

// Camera shake: smooth noise on each of the camera's own six axes. A seed's noise must never change, and
// tests/reference holds it to that.

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "camera/rig/moving.hpp"

namespace keyrail {

struct PointColumns;

/// The sizes are root mean squares.
struct ShakeSpec {
  Vec3 rotation{0};      ///< Degrees of pan, tilt and roll.
  Vec3 position{0};      ///< To the right, up and forward, in the units of the camera's space.
  double frequency = 1;  ///< About how many times a second it swings back and forth.
  std::int64_t seed = 0;
  TrackPtr amount;  ///< One number, which scales both sizes. 1 if it is null.
};

struct ShakePreset {
  std::array<double, 3> rotation;
  std::array<double, 3> position;  ///< Metres.
  double frequency;

  bool operator==(const ShakePreset&) const = default;
};

/// The rotations lie within the ranges of recorded handheld footage. These numbers must never change either.
inline constexpr auto kShakePresets = choices<ShakePreset>({
    {"handheld", {{0.24, 0.2, 0.12}, {0.003, 0.002, 0.002}, 0.6}},
    {"walking", {{0.5, 0.6, 0.4}, {0.008, 0.015, 0.005}, 1.8}},
    {"running", {{1.6, 2, 1.4}, {0.018, 0.035, 0.012}, 2.8}},
    {"vehicle", {{0.07, 0.2, 0.14}, {0.0015, 0.005, 0.001}, 5}},
});

/// Each axis is a sum of three octaves. An octave is a quintic B-spline whose coefficients are differences of
/// random numbers, so it has four continuous derivatives and does not drift. Immutable, so safe to share.
class Shake {
 public:
  static constexpr std::size_t kOctaves = 3;
  static constexpr double kHighestFrequency = 1000;

  /// Remembers the cell that each octave was last read in, which makes nearby times quick.
  class Reader {
   public:
    explicit Reader(const Shake& shake) : shake_(shake) {}

    /// Moves to a time. The functions below are about that time.
    void seek(double time, std::size_t order, Side side);
    /// In the camera's own axes, as glTF has them.
    [[nodiscard]] const Derivatives& offset() const { return offset_; }
    [[nodiscard]] Quat turn() const;
    /// About the axes of the steady camera. seek() must have been given an order above 0.
    [[nodiscard]] Vec3 angular_velocity() const;

    /// Multiplies each row of `rotations` by its time's turn(). There are at most kBlockRows times.
    void turn_all(std::span<const double> times, std::span<double> rotations);
    /// Writes each time's offset(), turned by its row of `rotations`. There are at most kBlockRows times.
    void sample_offsets(std::span<const double> times, std::span<const double> rotations,
                        std::span<double> out);

   private:
    using Axes = std::array<double, 8>;  ///< Six, and two to fill a SIMD vector.
    struct Cell {
      double index = std::numeric_limits<double>::quiet_NaN();
      std::array<Axes, 6> terms;  ///< By rising power.
    };

    void enter(std::size_t octave, double index);
    /// Three axes at many times, with the bits that seek() gives.
    [[nodiscard]] PointColumns sample(std::span<const double> times, std::size_t first_axis);
    [[nodiscard]] PointColumns sample_octave(std::size_t octave, std::span<const double> times,
                                             std::size_t first_axis);

    const Shake& shake_;
    std::array<Cell, kOctaves> cells_;
    Derivatives angles_{};
    Derivatives offset_{};
  };

  /// The shake repeats with `lap`, if there is one. Throws SpecError, whose field is below "shake".
  Shake(const ShakeSpec& spec, const std::optional<Span>& lap);

  [[nodiscard]] bool turns() const { return turns_; }
  [[nodiscard]] bool moves() const { return moves_; }
  /// Where an octave's cells meet, from `from` to `to`, with the knots of the amount. Throws TooMuch.
  [[nodiscard]] std::vector<double> knots(std::size_t octave, double from, double to) const;

 private:
  std::array<double, 8> sizes_{};  ///< Radians about X, Y and Z, and then lengths along them.
  TrackPtr amount_;
  std::uint64_t seed_;
  double origin_ = 0;
  double rate_;           ///< Cells of the lowest octave per second.
  double lap_cells_ = 0;  ///< 0 if it does not repeat.
  bool turns_;
  bool moves_;
};

}  // namespace keyrail
