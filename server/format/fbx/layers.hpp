#pragma once

// How a take's layers, and then a node's limits, change a property. The rules are those that Autodesk's
// library was seen to follow.

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "format/fbx/reading.hpp"
#include "format/fbx/scene.hpp"

namespace keyrail::fbx {

inline constexpr std::string_view kTranslation = "Lcl Translation";
inline constexpr std::string_view kRotation = "Lcl Rotation";
inline constexpr std::string_view kScale = "Lcl Scaling";

/// A layer's weight is a percentage.
inline constexpr double kFullWeight = 100;

/// A property as a function of time. A single number is the first of the three.
struct Property {
  /// One that stands still.
  explicit Property(const Vec3& value);

  std::array<CurvePtr, 3> curves;

  [[nodiscard]] bool moves() const;
  [[nodiscard]] Vec3 at(double time, Side side = Side::leaving) const;
  void add_to(CurveGroup& group);
};

/// What one layer does to one property.
class Layer {
 public:
  Layer(const Object& layer, std::string_view property);

  Property value{Vec3(0)};
  CurvePtr weight;

  /// The value that changes nothing, if the layer adds.
  [[nodiscard]] std::optional<Vec3> neutral_value() const;
  [[nodiscard]] bool hides_those_below() const;
  [[nodiscard]] bool changes_nothing() const;
  [[nodiscard]] Vec3 over(const Vec3& below, const EulerAxes& axes, double time, Side side) const;

 private:
  /// The values of BlendMode.
  enum class Mode : std::uint8_t { additive, override, pass_through };
  /// How two values combine.
  enum class Algebra : std::uint8_t { sum, product, rotation };

  [[nodiscard]] bool has_weight(double percent) const { return !weight->moves() && weight->at(0) == percent; }

  Mode mode_ = Mode::additive;
  Algebra algebra_ = Algebra::sum;
};

/// The range that a node keeps its translation, rotation or scale within. Other properties have no limits.
struct Range {
  Range(const Object& node, std::string_view property);

  Vec3 least;
  Vec3 greatest;

  /// Whether the property is sure to stay within it.
  [[nodiscard]] bool holds(const Property& property) const;
  [[nodiscard]] Vec3 clamp(const Vec3& value) const;
};

}  // namespace keyrail::fbx
