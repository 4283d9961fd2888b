// A camera's place in the world: the product of its own transform ops and those of its ancestors. The file's
// keys are kept where they are the result. Otherwise the product is followed within the tolerance.

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "camera/aim/frame.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"
#include "document/change/build.hpp"
#include "format/anim/endings.hpp"
#include "format/anim/keys.hpp"
#include "format/usda/camera_read.hpp"
#include "format/usda/values.hpp"

namespace keyrail::usda {
namespace {

using anim::CurveGroup;
using Transform = glm::dmat4;

enum class OpKind : std::uint8_t { translate, scale, rotate, orient, transform };

struct OpType {
  std::string_view name;
  OpKind kind;
  int axis = -1;  ///< For an op whose value is one number.
  EulerOrder order = EulerOrder::xyz;
};

constexpr auto kOpTypes = std::to_array<OpType>({
    {"translate", OpKind::translate},
    {"translateX", OpKind::translate, 0},
    {"translateY", OpKind::translate, 1},
    {"translateZ", OpKind::translate, 2},
    {"scale", OpKind::scale},
    {"scaleX", OpKind::scale, 0},
    {"scaleY", OpKind::scale, 1},
    {"scaleZ", OpKind::scale, 2},
    {"rotateX", OpKind::rotate, 0},
    {"rotateY", OpKind::rotate, 1},
    {"rotateZ", OpKind::rotate, 2},
    {"rotateXYZ", OpKind::rotate, -1, EulerOrder::xyz},
    {"rotateXZY", OpKind::rotate, -1, EulerOrder::xzy},
    {"rotateYXZ", OpKind::rotate, -1, EulerOrder::yxz},
    {"rotateYZX", OpKind::rotate, -1, EulerOrder::yzx},
    {"rotateZXY", OpKind::rotate, -1, EulerOrder::zxy},
    {"rotateZYX", OpKind::rotate, -1, EulerOrder::zyx},
    {"orient", OpKind::orient},
    {"transform", OpKind::transform},
});

/// The value with which an op changes nothing.
Vector neutral_value(const OpType& type) {
  if (type.kind == OpKind::orient) return {1, 0, 0, 0};
  if (type.kind == OpKind::transform) return {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  const double value = type.kind == OpKind::scale ? 1 : 0;
  return type.axis < 0 ? Vector{value, value, value} : Vector{value};
}

struct Op {
  const OpType* type = nullptr;
  bool is_inverted = false;
  Values values;                   ///< An op about one axis has three curves too.
  std::optional<Transform> still;  ///< Set if it does not move.

  [[nodiscard]] bool shifts() const {
    return type->kind == OpKind::translate || type->kind == OpKind::transform;
  }

  [[nodiscard]] Transform at(double time, Side side) const {
    if (still) return *still;
    const Transform matrix = forward(time, side);
    // Like USD, this leaves out the inverse of a matrix that has none.
    if (is_inverted) return glm::determinant(matrix) != 0 ? glm::inverse(matrix) : Transform(1);
    return matrix;
  }

  [[nodiscard]] Transform forward(double time, Side side) const {
    if (type->kind == OpKind::orient) return glm::mat4_cast(values.rotation_at(time, side));
    const Vector value = values.at(time, side);
    // USD's rows, for row vectors, are our columns.
    if (type->kind == OpKind::transform) return glm::make_mat4(value.data());
    if (type->kind == OpKind::rotate) return glm::mat4_cast(EulerAxes{type->order}.rotation(to_vec3(value)));
    Transform matrix(1);
    for (int axis = 0; axis < 3; ++axis)
      matrix[type->kind == OpKind::scale ? axis : 3][axis] = value[static_cast<std::size_t>(axis)];
    return matrix;
  }
};

bool is_rigid(const Transform& transform) {
  // Matrices are often written with the digits of 32-bit floats, or fewer.
  constexpr double kRounding = 1e-3;
  const glm::dmat3 axes(transform);
  const glm::dmat3 excess = glm::transpose(axes) * axes - glm::dmat3(1);
  return glm::determinant(axes) > 0 &&
         glm::length(excess[0]) + glm::length(excess[1]) + glm::length(excess[2]) < kRounding;
}

/// The ops that place a camera, from the outermost to the one that acts first.
class Rig {
 public:
  Rig(const Stage& stage, const Prim& camera, Used& used)
      : stage_(stage), reading_(stage.reading), camera_(camera) {
    for (const Prim* prim = &camera; prim != nullptr; prim = prim->parent) {
      // Many programs put each camera below a transform of its own, which is then no more than part of it.
      const bool is_own = prim == &camera || (prim == camera.parent && prim->child_count == 1);
      if (!add_ops(*prim, is_own ? &used : nullptr)) break;
    }
    std::ranges::reverse(ops_);
  }

  void set_position(Document& camera) {
    // Ops that act before the first translation leave the camera at its origin.
    const auto last =
        std::ranges::find_if(ops_.rbegin(), ops_.rend(), [](const Op& op) { return op.shifts(); });
    std::vector<Op> ops(ops_.begin(), last.base());
    const auto at = [&](double time, Side side) {
      return to_vector(Vec3(product(ops, time, side)[3]) * stage_.metres_per_unit);
    };
    const CurveGroup group = curves_of(ops);
    const bool only_slides =
        std::ranges::all_of(ops,
                            [](const Op& op) { return op.still || op.type->kind == OpKind::translate; }) &&
        std::ranges::count_if(group, [](const anim::CurvePtr* curve) { return (*curve)->moves(); }) <= 3;
    const Span span = align(group, only_slides ? anim::Dependence::linear : anim::Dependence::general);
    set_channel(
        camera, KeyField::position,
        only_slides ? sliding_keys(ops, span) : anim::follow({at, group, span}, camera_.name, reading_));
  }

  void set_rotation(Document& camera) {
    std::vector<Op> ops = ops_;
    std::erase_if(ops, [](const Op& op) {
      return op.type->kind == OpKind::translate || (op.still && glm::dmat3(*op.still) == glm::dmat3(1));
    });
    if (set_angles(ops, camera)) return;
    const CurveGroup group = curves_of(ops);
    const Span span = align(group, anim::Dependence::general);
    const auto changes_scale = [](const Op& op) { return op.type->kind == OpKind::scale && !op.still; };
    if (std::ranges::any_of(ops, changes_scale) || !is_rigid(product(ops, span.start, Side::leaving)) ||
        !is_rigid(product(ops, span.end, Side::leaving))) {
      reading_.warn(
          "dropped",
          "A camera is not scaled, sheared or mirrored. It keeps its position, its view direction and its up",
          camera_.name);
    }
    const auto at = [&](double time, Side side) {
      const Transform world = product(ops, time, side);
      return to_vector(orientation_from_axes(world[1], world[2]).value_or(identity_rotation()));
    };
    set_channel(camera, KeyField::rotation,
                anim::follow({at, group, span, anim::Measure::quaternion}, camera_.name, reading_));
  }

 private:
  /// Returns whether the parent's transform counts.
  bool add_ops(const Prim& prim, Used* used) {
    const Attribute* order = prim.find("xformOpOrder");
    if (order == nullptr || order->default_value.empty()) return true;
    if (!prim.has_transform) {
      reading_.warn("dropped", "As in USD, the transform of a Scope or of a prim with no type was ignored",
                    prim.name);
      return true;
    }
    // An op takes about as much memory as this many numbers.
    constexpr std::size_t kNumbersPerOp = 128;
    stage_.pay_for(*order);
    std::vector<std::string_view> names;
    Scanner in = stage_.scan(order->default_value);
    in.expect('[');
    while (!in.take(']')) {
      reading_.spend(kNumbersPerOp);
      names.push_back(in.string());
      if (in.peek() != ']') in.expect(',');
    }
    for (; !names.empty(); names.pop_back()) {
      if (names.back() == "!resetXformStack!") return false;
      add_op(prim, names.back(), used);
    }
    return true;
  }

  void add_op(const Prim& prim, std::string_view name, Used* used) {
    constexpr std::string_view kInvert = "!invert!";
    constexpr std::string_view kNamespace = "xformOp:";
    WorkWatch::step();
    Op op{.is_inverted = name.starts_with(kInvert)};
    if (op.is_inverted) name.remove_prefix(kInvert.size());
    const std::string_view rest = name.starts_with(kNamespace) ? name.substr(kNamespace.size()) : "";
    op.type = std::ranges::find(kOpTypes, rest.substr(0, rest.find(':')), &OpType::name);
    if (op.type == kOpTypes.end() || prim.find(name) == nullptr) {
      reading_.warn("dropped", "Entries of xformOpOrder that name no transform op of their prim were ignored",
                    prim.subject(name));
      return;
    }
    if (used != nullptr) used->insert(prim.find(name));
    const Vector neutral = neutral_value(*op.type);
    op.values = read_values(stage_, prim, name, neutral);
    if (op.type->axis >= 0) {
      op.values.curves.resize(3, std::make_shared<anim::AnimCurve>(neutral[0]));
      std::swap(op.values.curves[0], op.values.curves[static_cast<std::size_t>(op.type->axis)]);
    }
    if (!op.values.moves()) op.still = op.at(0, Side::leaving);
    ops_.push_back(std::move(op));
  }

  static CurveGroup curves_of(std::vector<Op>& ops) {
    CurveGroup group;
    for (Op& op : ops) op.values.add_to(group);
    return group;
  }

  Span align(const CurveGroup& group, anim::Dependence dependence) {
    return anim::align(group, dependence, stage_.range, camera_.name, reading_);
  }

  Transform product(std::span<const Op> ops, double time, Side side) {
    // Multiplying this many ops costs about as much as reading and storing one number.
    constexpr std::size_t kOpsPerNumber = 16;
    unpaid_ops_ += ops.size();
    reading_.spend(unpaid_ops_ / kOpsPerNumber);
    unpaid_ops_ %= kOpsPerNumber;
    Transform world(1);
    for (const Op& op : ops) world *= op.at(time, side);
    return world;
  }

  /// Where only three components of translations move, the position is an affine map of their curves.
  TrackSpec sliding_keys(const std::vector<Op>& ops, const Span& span) {
    std::vector<anim::CurvePtr> curves;
    glm::dmat3 directions(0);
    Transform resting(stage_.metres_per_unit);  // The product with those curves at zero.
    for (const Op& op : ops) {
      if (op.still) resting *= *op.still;
      for (int axis = 0; axis < 3 && !op.still; ++axis) {
        const anim::CurvePtr& curve = op.values.curves[static_cast<std::size_t>(axis)];
        const glm::dvec4 direction = op.is_inverted ? -resting[axis] : resting[axis];
        if (curve->moves()) {
          directions[static_cast<int>(curves.size())] = direction;
          curves.push_back(curve);
        } else {
          resting[3] += direction * curve->at(0);
        }
      }
    }
    curves.resize(3, std::make_shared<anim::AnimCurve>());
    const CurveGroup group{curves.data(), &curves[1], &curves[2]};
    TrackSpec spec = anim::merge(group, span, anim::Measure::length, camera_.name, reading_);
    map_rows(spec, [&](const Vector& row) { return to_vector(directions * to_vec3(row)); });
    anim::scale_keys(spec, {1, 1, 1}, to_vector(Vec3(resting[3])));
    return spec;
  }

  /// Keeps the file's Euler angles, if one op's are the whole rotation.
  bool set_angles(std::vector<Op>& ops, Document& camera) {
    if (ops.size() != 1 || ops.front().type->kind != OpKind::rotate || ops.front().is_inverted) return false;
    const CurveGroup group = curves_of(ops);
    const Span span = align(group, anim::Dependence::linear);
    camera.header.set("euler_order", json_string(kEulerOrders.name_of(ops.front().type->order)));
    set_channel(camera, KeyField::euler,
                anim::merge(group, span, anim::Measure::angles, camera_.name, reading_));
    return true;
  }

  const Stage& stage_;
  anim::Reading& reading_;
  const Prim& camera_;
  std::vector<Op> ops_;
  std::size_t unpaid_ops_ = 0;
};

}  // namespace

void read_pose(const Stage& stage, const Prim& prim, Document& camera, Used& used) {
  Rig rig(stage, prim, used);
  rig.set_position(camera);
  rig.set_rotation(camera);
}

}  // namespace keyrail::usda
