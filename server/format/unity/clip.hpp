#pragma once

// The AnimationClips in a file of Unity's objects, and their curves.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "format/anim/anim_curve.hpp"
#include "format/anim/reading.hpp"
#include "format/unity/yaml_walk.hpp"

namespace keyrail::unity {

/// A clip's members, each still as text. Most of a file is the editor's copy of the curves, which then costs
/// nothing to skip.
class Clip {
 public:
  /// Throws a Problem if the clip has that member already.
  void add(std::string_view name, const Lines& lines);

  [[nodiscard]] bool has(std::string_view name) const { return members_.contains(name); }
  /// Whether a member is a list that is not empty.
  [[nodiscard]] bool has_items(std::string_view name) const;
  /// Whether a member has more than its name and its colon.
  [[nodiscard]] bool has_value(std::string_view name) const;
  /// Does nothing if there is no such member. Throws a Problem.
  void walk(std::string_view name, const YamlVisitor& visitor, anim::Reading& reading) const;
  /// A member that is one value, or else the value `inner` in a member that is a mapping. Empty if it is
  /// missing.
  [[nodiscard]] std::string text(std::string_view name, anim::Reading& reading,
                                 std::string_view inner = {}) const;

 private:
  [[nodiscard]] std::string_view value_text(std::string_view name) const;

  std::map<std::string_view, Lines> members_;
};

/// A .anim has one, and a controller or a timeline may have several. Throws a Problem.
std::vector<Clip> find_clips(std::string_view file, anim::Reading& reading);

/// An animated property of the object at `path`.
struct Property {
  std::string path;
  std::string name;  ///< "position", "rotation", "scale", or the attribute of a curve of single numbers.
  std::vector<anim::CurvePtr> curves;  ///< One for each component. Each has keys.
  bool is_rotation = false;            ///< Euler angles if it has three curves, and a quaternion if four.
  EulerOrder order = EulerOrder::zxy;
};

/// The curves that Unity plays. Throws a Problem.
std::vector<Property> read_properties(const Clip& clip, anim::Reading& reading);

}  // namespace keyrail::unity
