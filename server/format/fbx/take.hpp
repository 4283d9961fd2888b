#pragma once

// A take (an AnimationStack): the curves that its layers give to the objects' properties.

#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "format/fbx/layers.hpp"
#include "format/fbx/reading.hpp"

namespace keyrail::fbx {

/// Throws a Problem. A curve with no keys has the value `rest`.
AnimCurve read_curve(const Object& curve, double rest, Reading& reading);

/// Whether a node's rotation order, pre-rotation and post-rotation count.
bool uses_rotation_settings(const Object& node);
EulerOrder rotation_order(const Object& node);

class Take {
 public:
  /// Without a stack, nothing moves.
  Take(const Object* stack, Reading& reading);

  [[nodiscard]] Reading& reading() const { return reading_; }
  /// The time range that the file gives it.
  [[nodiscard]] const Span& span() const { return span_; }
  /// The objects that it animates, in the file's order.
  [[nodiscard]] const std::vector<const Object*>& animated() const { return animated_; }

  /// Whether some layer has a curve for the property.
  [[nodiscard]] bool has_curves(const Object& object, std::string_view name) const;
  /// With its layers blended and its limits applied. If the take leaves it alone, it has the object's value,
  /// or else `otherwise`.
  Property property(const Object& object, std::string_view name, const Vec3& otherwise);

  /// The span and the endings of a result that is made from some curves. Where no one pair of endings fits
  /// them all, their cycles are unrolled over the take, with a warning about `subject`.
  Span align(const CurveGroup& group, Dependence dependence, const Object& subject);

  /// Keeps a property that is not needed out of warn_of_unused(). The name must outlive the take.
  void pass_over(const Object& object, std::string_view name) { used_.emplace(&object, name); }
  /// Frees the curves of an object that will not be asked for again.
  void forget(const Object& object);
  /// Warns of the curves that property() was never asked for.
  void warn_of_unused() const;

 private:
  /// A layer's curves for one property.
  struct Entry {
    const Object* layer = nullptr;
    const Object* curve_node = nullptr;
  };
  using Target = std::pair<const Object*, std::string_view>;

  void add_layer(const Object& layer);
  Property read_entry(const Entry& entry, std::string_view name, const Vec3& rest);
  Property blend(const Target& target, const std::vector<Entry>& entries, const Vec3& rest);

  Reading& reading_;
  Span span_;
  std::vector<const Object*> animated_;
  std::map<Target, std::vector<Entry>> entries_;
  std::map<Target, Property> read_;
  std::set<Target> used_;
};

}  // namespace keyrail::fbx
