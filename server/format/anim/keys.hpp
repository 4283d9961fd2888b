#pragma once

// Between a file's curves, one for each component, and tracks, whose components share their keys.

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "curve/math/vector.hpp"
#include "format/anim/anim_curve.hpp"
#include "format/anim/reading.hpp"

namespace keyrail::anim {

/// What a value is, which decides its tolerance and how it is blended.
enum class Measure : std::uint8_t { length, angles, quaternion };

/// One track with the curves as its components, and a key wherever one of them has one. It is exact, except
/// where two components have different weights at once. There it is fitted, with a warning about `subject`.
TrackSpec merge(const CurveGroup& curves, const Span& span, Measure measure, const std::string& subject,
                Reading& reading);

/// Something that is computed from curves, such as a position in the world.
struct Derived {
  std::function<Vector(double time, Side side)> at;
  const CurveGroup& curves;
  Span span;
  Measure measure = Measure::length;
};

/// A track through the value at each of the curves' keys. A run of keys on consecutive frames is a bake,
/// and is joined by straight lines. Other stretches are fitted within the tolerance.
TrackSpec follow(const Derived& derived, const std::string& subject, Reading& reading);

/// The components of a track whose keys are step, linear, or hermite with both tangents.
std::vector<AnimCurve> curves_of(const TrackSpec& spec);

/// Multiplies each component of the values and tangents by its factor, and adds an offset to the values.
void scale_keys(TrackSpec& spec, const Vector& factor, const Vector& offset = {});

}  // namespace keyrail::anim
