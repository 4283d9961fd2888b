#pragma once

// A track as its author gives it: editable, and checked when it is compiled.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "curve/base/names.hpp"
#include "curve/ease/ease.hpp"
#include "curve/spline/span.hpp"

namespace keyrail {

enum class Interpolation : std::uint8_t {
  step,
  nearest,
  linear,
  ease,
  hermite,
  bezier,
  catmull_rom,
  cardinal,
  kochanek_bartels,
  centripetal,
  chordal,
  monotone,
  natural,
};

inline constexpr auto kInterpolations = choices<Interpolation>({
    {"step", Interpolation::step},
    {"nearest", Interpolation::nearest},
    {"linear", Interpolation::linear},
    {"ease", Interpolation::ease},
    {"hermite", Interpolation::hermite},
    {"bezier", Interpolation::bezier},
    {"catmull-rom", Interpolation::catmull_rom},
    {"cardinal", Interpolation::cardinal},
    {"kochanek-bartels", Interpolation::kochanek_bartels},
    {"tcb", Interpolation::kochanek_bartels},
    {"centripetal", Interpolation::centripetal},
    {"chordal", Interpolation::chordal},
    {"monotone", Interpolation::monotone},
    {"natural", Interpolation::natural},
});

constexpr bool is_cubic(Interpolation scheme) { return scheme >= Interpolation::hermite; }
/// Whether the scheme takes weights, and lets one of a key's tangents stand for both.
constexpr bool has_handles(Interpolation scheme) {
  return scheme == Interpolation::hermite || scheme == Interpolation::bezier;
}
/// Whether the scheme's computed tangents follow tension, continuity and bias.
constexpr bool follows_tcb(Interpolation scheme) {
  return scheme >= Interpolation::hermite && scheme <= Interpolation::kochanek_bartels;
}

/// Each in [-1, 1].
struct Tcb {
  double tension = 0;
  double continuity = 0;
  double bias = 0;
};

/// One setting that each key may or may not have. It takes no memory until a key has it.
template <class Value>
class Sparse {
 public:
  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] std::optional<Value> operator[](std::size_t key) const {
    return key < values_.size() ? values_[key] : std::nullopt;
  }
  void set(std::size_t key, Value value) {
    if (key >= values_.size()) values_.resize(key + 1);
    values_[key] = std::move(value);
  }

 private:
  std::vector<std::optional<Value>> values_;
};

/// The same for settings that have the shape of a value. All rows must be equally long.
class SparseRows {
 public:
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Empty if the key has none.
  [[nodiscard]] std::span<const double> operator[](std::size_t key) const {
    if (key >= present_.size() || !present_[key]) return {};
    return std::span(numbers_).subspan(key * width_, width_);
  }
  void set(std::size_t key, std::span<const double> row);

 private:
  std::size_t width_ = 0;
  std::vector<double> numbers_;
  std::vector<bool> present_;
};

/// Where a closed track meets itself.
enum class Seam : std::uint8_t {
  automatic,  ///< At the last key if its value is the first one's, else after a closing segment.
  last_key,
  closing_segment,
};

/// Settings of a whole track, and defaults for its keys.
struct TrackSettings {
  Interpolation interpolation = Interpolation::catmull_rom;
  EasePtr ease;  ///< Null is smoothstep.
  Tcb tcb;
  std::optional<Extrapolation> before;  ///< By default hold, or loop when closed.
  std::optional<Extrapolation> after;
  bool closed = false;
  Seam seam = Seam::automatic;
  std::optional<double> period;  ///< From the first key to the end of the closing segment.
};

struct TrackSpec {
  TrackSettings settings;
  std::size_t dimension = 1;
  std::vector<double> times;   ///< Seconds, ascending. Two may be equal if the later key is a cut.
  std::vector<double> values;  ///< `dimension` numbers a key.

  Sparse<Interpolation> interpolation;  ///< Of the segment that leaves the key, like `ease`.
  Sparse<EasePtr> ease;
  Sparse<double> tension, continuity, bias;
  SparseRows in, out;                    ///< Tangents, in value units a second.
  SparseRows in_handle, out_handle;      ///< Offsets from the value.
  Sparse<double> in_weight, out_weight;  ///< Shares of the segment's time.
  Sparse<bool> cut;                      ///< The track holds until this key's time, and jumps to it.

  /// Appends a key and returns its index. The first key sets the dimension.
  std::size_t add_key(double time, std::span<const double> value);
  std::size_t add_key(double time, std::initializer_list<double> value) {
    return add_key(time, std::span(value.begin(), value.size()));
  }

  [[nodiscard]] std::size_t keys() const { return times.size(); }
  [[nodiscard]] std::span<const double> value(std::size_t key) const {
    return std::span(values).subspan(key * dimension, dimension);
  }
  /// The scheme of the segment that leaves a key.
  [[nodiscard]] Interpolation scheme(std::size_t key) const;
  /// Whether the last value is the first, to 1e-9 of the track's size.
  [[nodiscard]] bool ends_as_it_starts() const;

  /// Throws SpecError at the first thing that is wrong.
  void check() const;
};

}  // namespace keyrail
