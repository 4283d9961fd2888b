#include "format/fbx/rig.hpp"

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <glm/matrix.hpp>
#include <ranges>
#include <string>

namespace keyrail::fbx {
namespace {

Quat fixed_rotation(const Object& model, std::string_view property) {
  return EulerAxes{}.rotation(model.vector(property, Vec3(0)));
}

void warn_of_ignored_settings(const Object& model, const Node& node, Reading& reading) {
  if (node.rotation.moves() && model.number("QuaternionInterpolate", 0) != 0) {
    reading.warn(
        "approximated",
        "Rotations that ask to be blended as quaternions were blended as Euler angles, which differs "
        "between keys. Bake them",
        model);
  }
}

Vec3 axis_setting(const Properties& settings, const std::string& name, int otherwise) {
  const double axis = settings.number(name, otherwise);
  const double sign = settings.number(name + "Sign", 1) < 0 ? -1 : 1;
  return {axis == 0 ? sign : 0, axis == 1 ? sign : 0, axis == 2 ? sign : 0};
}

}  // namespace

Node::Node(const Object& model, Take& take)
    : translation(take.property(model, kTranslation, Vec3(0))),
      rotation(take.property(model, kRotation, Vec3(0))),
      scale(take.property(model, kScale, Vec3(1))),
      axes{rotation_order(model)},
      offset(model.vector("RotationOffset", Vec3(0)) + model.vector("RotationPivot", Vec3(0))),
      scale_pivot(model.vector("ScalingPivot", Vec3(0))),
      pivot_gap(scale_pivot + model.vector("ScalingOffset", Vec3(0)) -
                model.vector("RotationPivot", Vec3(0))) {
  // Setting a node up costs about as much as reading this many numbers.
  constexpr std::size_t kNumbersPerNode = 32;
  take.reading().spend(kNumbersPerNode);
  if (uses_rotation_settings(model)) {
    before_rotation = fixed_rotation(model, "PreRotation");
    after_rotation = conjugated(fixed_rotation(model, "PostRotation"));
  }
  const double type = model.number("InheritType", 0);
  if (type == 1) inheritance = Inheritance::whole;
  if (type == 2) inheritance = Inheritance::without_parents_scale;
  warn_of_ignored_settings(model, *this, take.reading());
}

bool Node::swings() const {
  if (scale.moves() && scale_pivot != Vec3(0)) return true;
  return rotation.moves() && pivot_gap != scale.at(0) * scale_pivot;
}

Local Node::at(double time, Side side) const {
  Local local{.rotation = before_rotation * axes.rotation(rotation.at(time, side)) * after_rotation,
              .scale = scale.at(time, side)};
  local.translation =
      translation.at(time, side) + (offset + local.rotation * (pivot_gap - local.scale * scale_pivot));
  return local;
}

Placement Placement::child(const Local& local, Inheritance inheritance) const {
  Placement placed{point(local.translation), unscaled, Vec3(1), Vec3(1), rotation * local.rotation};
  if (inheritance == Inheritance::whole) {
    for (int axis = 0; axis < 3; ++axis) placed.unscaled[axis] *= scale[axis];
  } else {
    placed.inherited_scale = inheritance == Inheritance::along_own_axes ? scale : inherited_scale;
  }
  placed.unscaled *= glm::mat3_cast(local.rotation);
  placed.scale = placed.inherited_scale * local.scale;
  return placed;
}

Local geometric_offset(const Object& model) {
  return {model.vector("GeometricTranslation", Vec3(0)), fixed_rotation(model, "GeometricRotation"),
          model.vector("GeometricScaling", Vec3(1))};
}

World::World(Reading& reading) {
  const Properties& settings = reading.scene.settings;
  const glm::dmat3 axes(axis_setting(settings, "CoordAxis", 0), axis_setting(settings, "UpAxis", 1),
                        axis_setting(settings, "FrontAxis", 2));
  const double handedness = glm::determinant(axes);
  if (axes[1] == Vec3(0, 0, 1) && handedness >= 0) {
    space = Space::blender;
  } else if (handedness == 0) {
    reading.warn("assumed", "The file's axes are not three different ones, so Y was taken to be up");
  } else if (axes[1] != Vec3(0, 1, 0) || handedness < 0) {
    root.unscaled = glm::transpose(axes);
    if (handedness > 0) root.rotation = glm::quat_cast(root.unscaled);
    reading.warn(
        "assumed",
        "The file is left-handed, or neither Y nor Z is up. Cameras and meshes were converted to glTF's "
        "axes, and tracks keep the file's");
  }
  root.unscaled *= reading.scene.metres_per_unit;
}

Rig::Rig(const Object& model, Take& take, const World& world) : base_(world.root) {
  std::vector<const Object*> line;
  for (const Object* next = &model; next != nullptr; next = next->parent) line.push_back(next);
  for (const Object* next : std::views::reverse(line)) {
    Node node(*next, take);
    if (next != &model && next->source("Model", "LookAtProperty") != nullptr) {
      take.reading().warn("dropped", "The look-at target of a parent was ignored. Bake the parent's rotation",
                          *next);
    }
    if (next != &model && nodes_.empty() && !node.moves()) {
      base_ = base_.child(node.at(0, Side::leaving), node.inheritance);
    } else {
      nodes_.push_back(std::move(node));
    }
  }
}

std::optional<Placement> Rig::still_parent() const {
  return nodes_.size() == 1 ? std::optional(base_) : std::nullopt;
}

Placement Rig::at(double time, Side side) const {
  Placement placed = base_;
  for (const Node& node : nodes_) placed = placed.child(node.at(time, side), node.inheritance);
  return placed;
}

CurveGroup Rig::position_curves(const Vec3& point) {
  CurveGroup group;
  for (Node& node : nodes_) {
    node.translation.add_to(group);
    if (&node == &own() && point == Vec3(0) && !node.swings()) continue;
    node.rotation.add_to(group);
    node.scale.add_to(group);
  }
  return group;
}

CurveGroup Rig::rotation_curves() {
  CurveGroup group;
  for (Node& node : nodes_) {
    node.rotation.add_to(group);
    node.scale.add_to(group);
  }
  return group;
}

}  // namespace keyrail::fbx
