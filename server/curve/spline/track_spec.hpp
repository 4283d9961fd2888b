#pragma once

// A track as its author gives it: editable, and checked when it is compiled.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "curve/base/names.hpp"
#include "curve/ease/ease.hpp"
#include "curve/spline/schemes.hpp"
#include "curve/spline/span.hpp"

namespace keyrail {

/// Kochanek and Bartels's three controls. Each is in [-1, 1].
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

/// Like Sparse, for a setting with as many components as a value, such as a tangent.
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

/// Where a closed track's end joins its start.
enum class Seam : std::uint8_t {
  automatic,        ///< last_key if the last value equals the first, and else closing_segment.
  last_key,         ///< The last key stands for the first.
  closing_segment,  ///< A segment is added from the last key back to the first.
};

/// Settings of a whole track, and defaults for its keys.
struct TrackSettings {
  Interpolation interpolation = Interpolation::catmull_rom;
  EasePtr ease;  ///< Null means smoothstep.
  Tcb tcb;
  std::optional<Extrapolation> before;  ///< By default hold, or loop when closed.
  std::optional<Extrapolation> after;
  bool closed = false;
  Seam seam = Seam::automatic;
  std::optional<double> period;  ///< From the first key to the end of the closing segment.
  /// Whether the values are angles in degrees. A closing segment then takes the short way, to the first value
  /// plus whole turns. compile_rotation() sets this for Euler angles.
  bool values_are_angles = false;
};

struct TrackSpec {
  TrackSettings settings;
  std::size_t dimension = 1;
  std::vector<double> times;   ///< Seconds, ascending. Two may be equal if the later key is a cut.
  std::vector<double> values;  ///< `dimension` numbers per key.

  Sparse<Interpolation> interpolation;  ///< Applies to the segment that leaves the key, as `ease` does.
  Sparse<EasePtr> ease;
  Sparse<double> tension, continuity, bias;
  SparseRows in, out;                    ///< Tangents, in value units per second.
  SparseRows in_handle, out_handle;      ///< Offsets from the value.
  Sparse<double> in_weight, out_weight;  ///< Fractions of the segment's duration.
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
  /// Whether the last value equals the first, to within 1e-9 of the track's size. Angles may differ by whole
  /// turns.
  [[nodiscard]] bool ends_as_it_starts() const;

  /// Throws SpecError at the first thing that is wrong.
  void check() const;
};

}  // namespace keyrail
