#pragma once

// An attribute's value over time, from its time samples, its spline or its default.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/anim/anim_curve.hpp"
#include "format/usda/stage.hpp"

namespace keyrail::usda {

/// Two samples cannot have one time, so a jump is written as two that are this many time codes apart.
inline constexpr double kJumpCodes = 1e-6;

/// A curve for each component, in the file's order and units, over seconds.
struct Values {
  std::vector<anim::CurvePtr> curves;

  [[nodiscard]] bool moves() const;
  [[nodiscard]] Vector at(double time, Side side) const;
  /// For a quaternion, whose samples are joined by slerp.
  [[nodiscard]] Quat rotation_at(double time, Side side) const;
  /// The group may replace the curves, so this object must outlive it and stay in its place.
  void add_to(anim::CurveGroup& group);
};

inline bool is_quaternion(const Attribute& attribute) { return attribute.type.starts_with("quat"); }

/// An attribute that has as many components as `fallback`, which stands in wherever it has no value.
/// Throws a Problem.
Values read_values(const Stage& stage, const Prim& prim, std::string_view name, const Vector& fallback);

/// An animated attribute of any size. Where it is blocked it keeps its last value, with a warning. Empty if a
/// track cannot hold it. Throws a Problem.
std::optional<Values> read_any_values(const Stage& stage, const Prim& prim, std::string_view name);

/// Reads `{ ... }`. Where the spline has no value it has `fallback`, or else the nearest value before. Empty
/// if it has no knots. Throws a Problem.
std::optional<anim::AnimCurve> read_spline(const Stage& stage, std::string_view text,
                                           std::optional<double> fallback, const std::string& subject);

/// Says what stood in for a value that is `None`.
void warn_of_block(const Stage& stage, bool has_fallback, const std::string& subject);

}  // namespace keyrail::usda
