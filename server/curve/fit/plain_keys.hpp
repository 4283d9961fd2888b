#pragma once

// Converts any motion to keys that all have one interpolation: step, linear or hermite. File formats such as
// glTF have no others.

#include <cstdint>

#include "curve/fit/bezier_path.hpp"

namespace keyrail {

enum class KeyStyle : std::uint8_t {
  keep,    ///< Keeps the original keys wherever one of the three represents the motion exactly.
  linear,  ///< No tangents, for a player that ignores them. It may blend rotations by slerp or by components.
};

inline constexpr auto kKeyStyles =
    choices<KeyStyle>({{"keep", KeyStyle::keep}, {"linear", KeyStyle::linear}});

struct PlainOptions {
  Accuracy accuracy;
  KeyStyle style = KeyStyle::keep;

  /// The accuracy to use when first converting a motion to Beziers. Flattening those into lines needs most of
  /// the tolerance.
  [[nodiscard]] Accuracy source_accuracy() const {
    return {accuracy.tolerance / (style == KeyStyle::linear ? 8 : 1), accuracy.most};
  }
};

struct PlainKeys {
  /// Its settings give the interpolation. Hermite keys have both tangents, and quaternions have unit length.
  TrackSpec spec;
  Metric metric = Metric::distance;
  double max_error = 0;
};

/// Both throw TooMuch.
PlainKeys plain_keys(const BezierPath& path, Metric metric, const PlainOptions& options);
PlainKeys plain_keys(const RotationTrack& track, const PlainOptions& options);

/// Passes every value and tangent through a linear map.
template <class Map>
void map_rows(TrackSpec& spec, const Map& map) {
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    std::ranges::copy(map(Vector(spec.value(key))), &spec.values[key * spec.dimension]);
    for (SparseRows* tangents : {&spec.in, &spec.out}) {
      if (!(*tangents)[key].empty()) tangents->set(key, map(Vector((*tangents)[key])));
    }
  }
}

/// Whether all values are the same and all tangents are zero.
bool stands_still(const TrackSpec& spec);

/// The distance between two values, or the degrees between two quaternions.
double gap_between(const Vector& a, const Vector& b, Metric metric);

}  // namespace keyrail
