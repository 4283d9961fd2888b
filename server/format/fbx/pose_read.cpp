// Cameras in the world, and nodes against their parents. A node's own keys are kept wherever the result
// depends on them linearly. Otherwise the result is followed through the keys of all that feed it.

#include <algorithm>
#include <utility>

#include "camera/aim/frame.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"
#include "document/change/build.hpp"
#include "format/anim/keys.hpp"
#include "format/fbx/documents.hpp"

namespace keyrail::fbx {
namespace {

/// Directions and rotations that differ by fewer radians are the same but for rounding.
constexpr double kSameAngle = 1e-9;

bool is_identity(const Quat& rotation) { return angle_between(rotation, identity_rotation()) < kSameAngle; }

bool is_parallel(const Vec3& a, const Vec3& b, double slack = kSameAngle) {
  return glm::dot(a, b) > 0 && glm::length(glm::cross(a, b)) <= slack * glm::dot(a, b);
}

TrackSpec own_keys(Property& property, Measure measure, const Object& model, Take& take) {
  CurveGroup group;
  property.add_to(group);
  const Span span = take.align(group, Dependence::linear, model);
  return anim::merge(group, span, measure, model.name, take.reading());
}

TrackSpec followed(const CurveGroup& group, std::function<Vector(double, Side)> at, Measure measure,
                   const Object& model, Take& take) {
  const Span span = take.align(group, Dependence::general, model);
  return anim::follow({std::move(at), group, span, measure}, model.name, take.reading());
}

/// The origin of a node that does not swing, whose parent stands still at `parent`.
TrackSpec moved_keys(Node& node, const Placement& parent, const Vec3& shift, const Object& model,
                     Take& take) {
  const Vec3 offset = node.at(0, Side::leaving).translation - node.translation.at(0);
  TrackSpec spec = own_keys(node.translation, Measure::length, model, take);
  map_rows(spec, [&](const Vector& row) { return to_vector(parent.direction(to_vec3(row))); });
  scale_keys(spec, {1, 1, 1}, to_vector(parent.point(offset) + shift));
  return spec;
}

/// `offset` is a point in the node's own axes.
TrackSpec world_position(const Object& model, const Vec3& offset, Take& take, const World& world) {
  Rig rig(model, take, world);
  const std::optional<Placement> parent = rig.still_parent();
  const bool turns = rig.own().rotation.moves() || rig.own().scale.moves();
  if (parent && !rig.own().swings() && (offset == Vec3(0) || !turns))
    return moved_keys(rig.own(), *parent, rig.at(0, Side::leaving).direction(offset), model, take);
  const auto at = [&](double time, Side side) { return to_vector(rig.at(time, side).point(offset)); };
  return followed(rig.position_curves(offset), at, Measure::length, model, take);
}

/// Whether our camera's rotation in the world is just the node's Euler angles, as it is for Maya's cameras.
bool has_plain_angles(Rig& rig, const Quat& turn) {
  const std::optional<Placement> parent = rig.still_parent();
  const Node& node = rig.own();
  const auto is_positive = [](const CurvePtr& curve) { return curve->least_value() > 0; };
  if (!parent || !std::ranges::all_of(node.scale.curves, is_positive) ||
      !is_identity(node.after_rotation * turn))
    return false;
  const Vec3 diagonal(1);
  const auto keeps = [&](const Vec3& axis) {
    return is_parallel(parent->direction(node.before_rotation * axis), axis);
  };
  return keeps({1, 0, 0}) && keeps({0, 1, 0}) && keeps({0, 0, 1}) && keeps(diagonal);
}

void read_rotation(const Object& model, Take& take, const World& world, Document& camera) {
  Rig rig(model, take, world);
  const Quat turn = geometric_offset(model).rotation * camera_turn();
  if (has_plain_angles(rig, turn)) {
    camera.header.set("euler_order", json_string(kEulerOrders.name_of(rig.own().axes.order)));
    set_channel(camera, KeyField::euler, own_keys(rig.own().rotation, Measure::angles, model, take));
    return;
  }
  const auto at = [&](double time, Side side) {
    const Placement placed = rig.at(time, side);
    // A camera takes no scale. Where one of zero leaves it no axes, the rotations alone count.
    return to_vector(
        orientation_from_axes(placed.direction(turn * Vec3(0, 1, 0)), placed.direction(turn * Vec3(0, 0, 1)))
            .value_or(placed.rotation * turn));
  };
  set_channel(camera, KeyField::rotation,
              followed(rig.rotation_curves(), at, Measure::quaternion, model, take));
}

/// Which way is up for a camera with a target. Programs often save the camera's up of one moment in UpVector.
/// If that is level, or level but for the roll, the camera is upright to the scene.
Vec3 fixed_up(const Object& lens, const World& world) {
  constexpr double kFloatSlack = 1e-4;
  const Vec3 scene_up = up_of(world.space);
  const Vec3 saved = world.root.direction(lens.own.find("UpVector").value_or(Vec3(0)));
  const Vec3 ahead =
      world.root.direction(lens.vector("InterestPosition", Vec3(0)) - lens.vector("Position", Vec3(0)));
  if (saved == Vec3(0)) return scene_up;
  if (ahead == Vec3(0)) return glm::normalize(saved);
  const Vec3 right = glm::cross(ahead, scene_up);
  const Quat roll =
      from_rotation_vector(glm::normalize(ahead) * (lens.number("Roll", 0) * kRadiansPerDegree));
  const Vec3 saved_right = glm::cross(ahead, saved);
  const bool is_level =
      is_parallel(saved_right, right, kFloatSlack) || is_parallel(saved_right, roll * right, kFloatSlack);
  return is_level ? scene_up : glm::normalize(saved);
}

/// A camera with a target ignores its rotation. FBX counts its roll clockwise, as seen from behind.
void read_aim(const Object& model, const Object& target, Take& take, const World& world, Document& camera) {
  const Object& lens = *camera_of(model);
  const Object* up_node = model.source("Model", "UpVectorProperty");
  Property roll = take.property(lens, "Roll", Vec3(0));
  Property up = take.property(lens, "UpVector", Vec3(0, 1, 0));
  const Vec3 offset = geometric_offset(model).translation;
  if (up_node == nullptr && !up.moves()) {
    set_channel(camera, KeyField::target, world_position(target, Vec3(0), take, world));
    if (const Vec3 fixed = fixed_up(lens, world); fixed != up_of(world.space)) {
      std::string json;
      JsonWriter(json).numbers(to_vector(fixed));
      camera.header.set("up", std::move(json));
    }
    if (!roll.moves() && roll.at(0).x == 0) return;
    const CurveGroup group{roll.curves.data()};
    const Span span = take.align(group, Dependence::linear, model);
    TrackSpec spec = anim::merge(group, span, Measure::angles, model.name, take.reading());
    scale_keys(spec, {-1});
    set_channel(camera, KeyField::roll, spec);
    return;
  }
  Rig eye(model, take, world);
  Rig aim(target, take, world);
  Rig top(up_node != nullptr ? *up_node : model, take, world);
  CurveGroup group{roll.curves.data()};
  if (up_node == nullptr) up.add_to(group);
  for (const CurveGroup& more : {eye.position_curves(offset), aim.position_curves(), top.position_curves()})
    group.insert(group.end(), more.begin(), more.end());
  const auto at = [&](double time, Side side) {
    const Vec3 position = eye.at(time, side).point(offset);
    const Vec3 upwards =
        up_node != nullptr ? top.at(time, side).origin - position : world.root.direction(up.at(time, side));
    const std::optional<Quat> aimed = orientation_from_axes(upwards, position - aim.at(time, side).origin);
    return to_vector(aimed.value_or(identity_rotation()) *
                     EulerAxes{}.rotation({0, 0, -roll.at(time, side).x}));
  };
  set_channel(camera, KeyField::rotation, followed(group, at, Measure::quaternion, model, take));
}

Document local_translation(const Object& model, Node& node, Take& take) {
  if (node.offset != Vec3(0) || node.scale_pivot != Vec3(0) || node.pivot_gap != Vec3(0)) {
    take.reading().warn(
        "assumed",
        "A translation track is where the node's origin is, with its pivots worked in, and so may "
        "differ from the channel in the program that made it",
        model);
  }
  if (!node.swings()) return track_document(moved_keys(node, {}, Vec3(0), model, take), ValueForm::array);
  CurveGroup group;
  for (Property* property : {&node.translation, &node.rotation, &node.scale}) property->add_to(group);
  const auto at = [&](double time, Side side) { return to_vector(node.at(time, side).translation); };
  return track_document(followed(group, at, Measure::length, model, take), ValueForm::array);
}

Document local_rotation(const Object& model, Node& node, Take& take) {
  if (is_identity(node.before_rotation) && is_identity(node.after_rotation)) {
    Document track = track_document(own_keys(node.rotation, Measure::angles, model, take), ValueForm::euler);
    track.header.set("euler_order", json_string(kEulerOrders.name_of(node.axes.order)));
    return track;
  }
  CurveGroup group;
  node.rotation.add_to(group);
  const auto at = [&](double time, Side side) { return to_vector(node.at(time, side).rotation); };
  return track_document(followed(group, at, Measure::quaternion, model, take), ValueForm::quaternion);
}

}  // namespace

const Object* camera_of(const Object& model) {
  if (!model.is("Model")) return nullptr;
  const auto found = std::ranges::find_if(model.sources, [](const Connection& source) {
    WorkWatch::step();
    return source.object->is("NodeAttribute") && source.object->subclass == "Camera";
  });
  return found != model.sources.end() ? found->object : nullptr;
}

Document read_camera(const Object& model, Take& take, const World& world) {
  Document camera{Collection::cameras};
  camera.header.set("space", json_string(kSpaces.name_of(world.space)));
  read_lens(model, take, camera);
  set_channel(camera, KeyField::position,
              world_position(model, geometric_offset(model).translation, take, world));
  if (const Object* target = model.source("Model", "LookAtProperty")) {
    read_aim(model, *target, take, world, camera);
    return camera;
  }
  read_rotation(model, take, world, camera);
  if (camera_of(model)->number("Roll", 0) != 0)
    take.reading().warn("dropped", "The Roll of a camera with no target was ignored, as its rotation counts",
                        model);
  return camera;
}

std::optional<Document> read_track(const Object& model, std::string_view property, Take& take) {
  Node node(model, take);
  const bool moves =
      take.property(model, property, Vec3(0)).moves() || (property == kTranslation && node.swings());
  if (!moves && !take.has_curves(model, property)) return std::nullopt;
  if (property == kTranslation) return local_translation(model, node, take);
  if (property == kRotation) return local_rotation(model, node, take);
  return track_document(own_keys(node.scale, Measure::length, model, take), ValueForm::array);
}

}  // namespace keyrail::fbx
