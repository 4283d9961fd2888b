#pragma once

// One layer of USD text, read as a whole stage. Values stay text until they are needed, so that meshes take
// no memory. Nothing that the file refers to is opened.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/anim/reading.hpp"
#include "format/usda/scanner.hpp"

namespace keyrail::usda {

inline constexpr std::string_view kMagic = "#usda";
/// Lens lengths are in tenths of a scene unit.
inline constexpr double kTenthsPerUnit = 10;
inline constexpr double kMillimetresPerMetre = 1000;

/// The text of each of an attribute's sources of values. One that it lacks is empty.
struct Attribute {
  std::string_view type;
  bool is_array = false;
  std::string_view default_value;
  std::string_view samples;
  std::string_view spline;

  [[nodiscard]] bool is_animated() const { return !samples.empty() || !spline.empty(); }
};

struct Prim {
  std::string name;
  std::string_view type;
  const Prim* parent = nullptr;
  std::size_t child_count = 0;  ///< In the file. `children` may have fewer.
  /// A Scope does not, and nor does a prim that has no type and cannot get one from elsewhere.
  bool has_transform = true;
  /// Only those that are animated, are part of a transform or belong to a camera.
  std::map<std::string_view, Attribute> attributes;
  /// Only those that are cameras or are animated, or have such a prim below them.
  std::vector<std::unique_ptr<Prim>> children;

  [[nodiscard]] bool is_camera() const { return type == "Camera"; }
  /// Null if it has no such attribute.
  [[nodiscard]] const Attribute* find(std::string_view attribute) const;
  [[nodiscard]] std::string path() const;
  /// Names one of its attributes in a message.
  [[nodiscard]] std::string subject(std::string_view attribute) const;
};

struct Stage {
  /// The text must outlive it. Throws a Problem.
  Stage(std::string_view file, anim::Reading& shared);
  Stage(const Stage&) = delete;
  Stage& operator=(const Stage&) = delete;

  [[nodiscard]] Scanner scan(std::string_view part) const { return {text, part, reading.limits.nesting}; }
  /// Charges the budget for reading an attribute's text, which each camera below its prim does again.
  void pay_for(const Attribute& attribute) const;

  std::string_view text;
  anim::Reading& reading;
  Prim root;
  Space space = Space::gltf;
  double metres_per_unit = 0.01;
  bool gives_units = false;
  double codes_per_second = 24;
  std::optional<double> frames_per_second;
  Span range;                    ///< From startTimeCode to endTimeCode, in seconds.
  bool has_composition = false;  ///< Whether it has references, variants or their like.
};

}  // namespace keyrail::usda
