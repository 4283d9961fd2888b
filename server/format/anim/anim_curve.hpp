#pragma once

// FBX, USD and Unity animate each component of a property with a curve of its own. This is such a curve.

#include <array>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "curve/spline/track_spec.hpp"

namespace keyrail::anim {

inline constexpr double kPlainWeight = 1.0 / 3;

/// The tangents of a cubic segment: slopes per second, and how far each handle reaches as a share of the
/// segment's time, from 0 to 1.
struct Handles {
  double out = 0;
  double in = 0;
  double out_weight = kPlainWeight;
  double in_weight = kPlainWeight;

  [[nodiscard]] bool is_weighted() const { return out_weight != kPlainWeight || in_weight != kPlainWeight; }
};

struct Segment {
  double start = 0;
  double end = 0;
  double from = 0;
  double to = 0;
  std::optional<Handles> handles;  ///< Without them it is straight.

  [[nodiscard]] double chord_slope() const { return end > start ? (to - from) / (end - start) : 0; }
  /// The values of its Bezier's controls.
  [[nodiscard]] std::array<double, 4> controls() const;
  /// Exactly `from` and `to` at the ends.
  [[nodiscard]] double at(double time) const;
  /// The same curve between two times within it. Empty if handles cannot express that part.
  [[nodiscard]] std::optional<Segment> part(double first, double last) const;
};

/// What a curve does beyond one of its ends.
struct Ending {
  Extrapolation mode = Extrapolation::hold;
  double cycles = std::numeric_limits<double>::infinity();  ///< After this many it holds.

  /// Whether it leaves the range of the keys' values.
  [[nodiscard]] bool drifts() const {
    return mode == Extrapolation::linear || mode == Extrapolation::loop_offset;
  }
  bool operator==(const Ending&) const = default;
};

class AnimCurve {
 public:
  /// With no keys yet, it has this value at all times.
  explicit AnimCurve(double rest = 0) : rest_(rest) {}

  Ending before;
  Ending after;

  void reserve(std::size_t keys);
  /// Appends a key, which is reached through `handles`. One at the last key's time is a jump, so a step is
  /// a level segment and then a jump.
  void add(double time, double value, std::optional<Handles> handles = std::nullopt);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] bool moves() const { return moves_; }
  /// Of the keys, or else the rest value. A cubic may overshoot them.
  [[nodiscard]] double least_value() const;
  [[nodiscard]] double greatest_value() const;

  /// The segment that leaves a key other than the last.
  [[nodiscard]] Segment segment(std::size_t key) const;
  /// The segment on that side of a time. Beyond the keys it is level and endless.
  [[nodiscard]] Segment segment_at(double time, Side side) const;
  /// It holds its ends. unrolled() is for the other endings.
  [[nodiscard]] double at(double time, Side side = Side::leaving) const;

  /// How many keys unrolled() would make, at most.
  [[nodiscard]] double unrolled_size(double first, double last) const;
  /// A moving curve with its endings turned into keys, at least from one time to the other.
  [[nodiscard]] AnimCurve unrolled(double first, double last) const;

 private:
  [[nodiscard]] double cycles_to_cover(const Ending& ending, double seconds) const;
  void add_cycle(const AnimCurve& source, double cycle, Extrapolation mode);

  double rest_;
  std::vector<double> times_;
  std::vector<double> values_;
  Sparse<Handles> handles_;
  bool moves_ = false;
  mutable std::size_t latest_ = 0;  ///< Where the last search ended. Most searches are near the last.
};

using CurvePtr = std::shared_ptr<const AnimCurve>;
/// Curves that are used together. Their owners' pointers may be replaced through it.
using CurveGroup = std::vector<CurvePtr*>;

}  // namespace keyrail::anim
