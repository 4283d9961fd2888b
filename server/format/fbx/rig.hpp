#pragma once

// Where nodes are. A node's transform is T Roff Rp Rpre R Rpost^-1 Rp^-1 Soff Sp S Sp^-1: its translation,
// rotation and scale, with the offsets and pivots of the last two, and fixed rotations around R.

#include <glm/mat3x3.hpp>
#include <optional>
#include <vector>

#include "format/fbx/take.hpp"

namespace keyrail::fbx {

/// A node's transform as a plain translation, rotation and scale.
struct Local {
  Vec3 translation{0};
  Quat rotation = identity_rotation();
  Vec3 scale{1};
};

/// The values of InheritType: where the parent's scale acts.
enum class Inheritance : std::uint8_t {
  along_own_axes,         ///< After the node's rotation, so that nothing is sheared.
  whole,                  ///< A plain product of matrices.
  without_parents_scale,  ///< Maya's segment scale compensation.
};

/// A node as a take moves it.
struct Node {
  Node(const Object& model, Take& take);

  Property translation;
  Property rotation;
  Property scale;
  EulerAxes axes;
  Quat before_rotation = identity_rotation();  ///< Rpre.
  Quat after_rotation = identity_rotation();   ///< Rpost^-1.
  Vec3 offset;                                 ///< Roff + Rp.
  Vec3 scale_pivot;
  Vec3 pivot_gap;  ///< From the rotation's pivot to that of the scale, with its offset.
  Inheritance inheritance = Inheritance::along_own_axes;

  [[nodiscard]] bool moves() const { return translation.moves() || rotation.moves() || scale.moves(); }
  /// Whether the node's origin swings round a pivot as it turns or grows.
  [[nodiscard]] bool swings() const;
  [[nodiscard]] Local at(double time, Side side) const;
};

/// A node in the world.
struct Placement {
  Vec3 origin{0};
  glm::dmat3 unscaled{1};  ///< Its axes, without `scale`.
  Vec3 scale{1};
  Vec3 inherited_scale{1};              ///< The part of `scale` that is not the node's own.
  Quat rotation = identity_rotation();  ///< As if nothing were scaled.

  [[nodiscard]] Vec3 direction(const Vec3& own) const { return unscaled * (scale * own); }
  [[nodiscard]] Vec3 point(const Vec3& own) const { return origin + direction(own); }
  [[nodiscard]] Placement child(const Local& local, Inheritance inheritance) const;
};

/// The offset of a node's camera or mesh, which its children do not inherit.
Local geometric_offset(const Object& model);

/// The space that an import is in, and the way there from the file's axes and units.
struct World {
  explicit World(Reading& reading);

  Space space = Space::gltf;
  Placement root;
};

/// A node and its ancestors.
class Rig {
 public:
  Rig(const Object& model, Take& take, const World& world);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;

  [[nodiscard]] Node& own() { return nodes_.back(); }
  /// The parent's placement, unless an ancestor moves.
  [[nodiscard]] std::optional<Placement> still_parent() const;
  [[nodiscard]] Placement at(double time, Side side) const;

  /// The curves that a point in the node's own axes depends on.
  CurveGroup position_curves(const Vec3& point = Vec3(0));
  /// The curves that its axes depend on.
  CurveGroup rotation_curves();

 private:
  Placement base_;           ///< The ancestors above the first one that moves.
  std::vector<Node> nodes_;  ///< The rest, from the top down.
};

}  // namespace keyrail::fbx
