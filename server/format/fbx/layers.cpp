#include "format/fbx/layers.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <limits>
#include <memory>
#include <string>

#include "curve/base/work_watch.hpp"

namespace keyrail::fbx {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

double power(double base, double exponent) {
  return exponent == 0 ? 1 : std::copysign(std::pow(std::abs(base), exponent), base);
}

/// A cubic stays between its controls.
bool stays_within(const AnimCurve& curve, double least, double greatest) {
  if (least == -kInfinity && greatest == kInfinity) return true;
  const auto is_within = [&](double value) { return value >= least && value <= greatest; };
  if (curve.moves() && (curve.before.drifts() || curve.after.drifts())) return false;
  for (std::size_t key = 0; key + 1 < curve.times().size(); ++key) {
    WorkWatch::step();
    if (!std::ranges::all_of(curve.segment(key).controls(), is_within)) return false;
  }
  return is_within(curve.at(0));
}

}  // namespace

Property::Property(const Vec3& value)
    : curves{std::make_shared<AnimCurve>(value.x), std::make_shared<AnimCurve>(value.y),
             std::make_shared<AnimCurve>(value.z)} {}

bool Property::moves() const {
  return std::ranges::any_of(curves, [](const CurvePtr& curve) { return curve->moves(); });
}

Vec3 Property::at(double time, Side side) const {
  return {curves[0]->at(time, side), curves[1]->at(time, side), curves[2]->at(time, side)};
}

void Property::add_to(CurveGroup& group) {
  for (CurvePtr& curve : curves) group.push_back(&curve);
}

Layer::Layer(const Object& layer, std::string_view property) {
  const double mode = layer.number("BlendMode", 0);
  if (mode == 1) mode_ = Mode::override;
  if (mode == 2) mode_ = Mode::pass_through;
  if (property == kRotation && layer.number("RotationAccumulationMode", 0) == 0) algebra_ = Algebra::rotation;
  if (property == kScale && layer.number("ScaleAccumulationMode", 0) == 0) algebra_ = Algebra::product;
}

std::optional<Vec3> Layer::neutral_value() const {
  if (mode_ != Mode::additive) return std::nullopt;
  return Vec3(algebra_ == Algebra::product ? 1 : 0);
}

bool Layer::hides_those_below() const {
  // An overriding rotation ignores its weight, unless its angles are blended as plain numbers.
  if (mode_ == Mode::override && algebra_ == Algebra::rotation) return true;
  return mode_ != Mode::additive && has_weight(kFullWeight);
}

bool Layer::changes_nothing() const {
  return (mode_ != Mode::override && has_weight(0)) || (!value.moves() && neutral_value() == value.at(0));
}

Vec3 Layer::over(const Vec3& below, const EulerAxes& axes, double time, Side side) const {
  const double share = std::clamp(weight->at(time, side) / kFullWeight, 0.0, 1.0);
  double kept = mode_ == Mode::additive ? 1 : 1 - share;
  if (mode_ == Mode::override) kept = 0;
  const Vec3 own = value.at(time, side);
  Vec3 sum = below * kept + own * share;
  if (algebra_ == Algebra::product) {
    for (int axis = 0; axis < 3; ++axis) sum[axis] = power(below[axis], kept) * power(own[axis], share);
  }
  if (algebra_ != Algebra::rotation) return sum;
  const Quat start = axes.rotation(below);
  const Quat turn = mode_ == Mode::additive ? axes.rotation(own) : conjugated(start) * axes.rotation(own);
  // The sum of the angles is smooth, so the angles nearest to it are too.
  return axes.angles_near(start * from_rotation_vector(rotation_vector(turn) * share), sum);
}

Range::Range(const Object& node, std::string_view property) : least(-kInfinity), greatest(kInfinity) {
  if (property != kTranslation && property != kRotation && property != kScale) return;
  const std::string kind(property.substr(property.find(' ') + 1));
  if (node.number(kind + "Active", 0) == 0) return;
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = static_cast<char>('X' + axis);
    if (node.number(kind + "Min" + letter, 0) != 0) least[axis] = node.vector(kind + "Min", Vec3(0))[axis];
    if (node.number(kind + "Max" + letter, 0) != 0)
      greatest[axis] = node.vector(kind + "Max", Vec3(property == kScale ? 1 : 0))[axis];
  }
}

bool Range::holds(const Property& property) const {
  return stays_within(*property.curves[0], least.x, greatest.x) &&
         stays_within(*property.curves[1], least.y, greatest.y) &&
         stays_within(*property.curves[2], least.z, greatest.z);
}

Vec3 Range::clamp(const Vec3& value) const { return glm::min(glm::max(value, least), greatest); }

}  // namespace keyrail::fbx
