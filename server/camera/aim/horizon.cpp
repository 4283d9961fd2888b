#include "camera/aim/horizon.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/track/legs.hpp"

namespace keyrail {
namespace {

constexpr double kParallel = 1e-9;

/// The angle from a to b about `axis`, in radians. Both are perpendicular to the axis.
double twist(const Vec3& a, const Vec3& b, const Vec3& axis) {
  return std::atan2(glm::dot(glm::cross(a, b), axis), glm::dot(a, b));
}

Vec3 turned(const Vec3& up, const Vec3& axis, double angle) {
  return up * std::cos(angle) + glm::cross(axis, up) * std::sin(angle);
}

}  // namespace

std::optional<Vec3> upright(const Vec3& forward, const Vec3& up) {
  const Vec3 right = glm::cross(forward, up);
  if (glm::dot(right, right) <= kParallel * kParallel) return std::nullopt;
  return glm::normalize(glm::cross(right, forward));
}

std::optional<Vec3> level_right(const Vec3& forward, const Vec3& up) {
  const std::optional<Vec3> level = upright(forward, up);
  return level ? std::optional(glm::cross(forward, *level)) : std::nullopt;
}

Vec3 level_up(const Direction& forward, const Vec3& up, const Span& span, double time, Side side) {
  return level_up(forward, fixed_direction(up), span, time, side);
}

Vec3 level_up(const Direction& forward, const Direction& up, const Span& span, double time, Side side) {
  const Vec3 now = forward(time, side);
  if (const std::optional<Vec3> level = upright(now, up(time, side))) return *level;
  const auto right_at = [&](double t) {
    return level_right(forward(t, Side::leaving), up(t, Side::leaving));
  };
  // A camera that always looks along up is taken to have tilted there from facing -Z.
  const Vec3 fallback = std::abs(now.x) < 0.5 ? Vec3(1, 0, 0) : Vec3(0, 0, 1);
  return glm::normalize(glm::cross(nearest_defined(right_at, span, time).value_or(fallback), now));
}

Vec3 carried(const Vec3& up, const Vec3& from, const Vec3& to) {
  // A half turn about any perpendicular axis reverses a direction. Choose `up`, so that it does not change.
  constexpr double kReversed = 1e-10;
  const Vec3 between = from + to;
  const double size = glm::dot(between, between);
  const Vec3 moved = size < kReversed ? up : up - between * (2 * glm::dot(up, to) / size);
  return glm::normalize(moved - to * glm::dot(moved, to));
}

TransportedUp::TransportedUp(Direction forward, const Direction& up, std::span<const double> knots,
                             std::span<const double> cuts)
    : forward_(std::move(forward)) {
  const Span span{knots.front(), knots.back()};
  for (const double knot : knots) {
    if (!nodes_.empty()) cover(knot, 0);
    const Vec3 leaving = forward_(knot, Side::leaving);
    const bool starts = nodes_.empty() || std::ranges::binary_search(cuts, knot);
    nodes_.push_back({knot, leaving,
                      starts ? level_up(forward_, up, span, knot, Side::leaving)
                             : carried(nodes_.back().up, nodes_.back().forward, leaving)});
  }
}

// A single step has an error in twist equal to the area between the direction's true arc and the great
// circle. Two half steps have a quarter of that error, so comparing the two estimates it (Richardson
// extrapolation).
TransportedUp::Node TransportedUp::advance(const Node& from, double time, Side side) const {
  const Vec3 middle = forward_(from.time + (time - from.time) / 2, Side::leaving);
  const Vec3 forward = forward_(time, side);
  const Vec3 direct = carried(from.up, from.forward, forward);
  const Vec3 stepped = carried(carried(from.up, from.forward, middle), middle, forward);
  return {time, forward, turned(stepped, forward, twist(direct, stepped, forward) / 3)};
}

void TransportedUp::cover(double to, int depth) {
  constexpr double kTolerance = 1e-9;
  constexpr double kWidestStep = 0.3;
  constexpr int kDeepest = 45;
  WorkWatch::step();
  const Node from = nodes_.back();
  const double middle = from.time + (to - from.time) / 2;
  const Node whole = advance(from, to, Side::arriving);
  const Node half = advance(from, middle, Side::leaving);
  // In an S-bend the errors of the two halves cancel, so a split at a third is tried too.
  const Node third = advance(from, from.time + (to - from.time) / 3, Side::leaving);
  const double miss = std::max(glm::distance(advance(half, to, Side::arriving).up, whole.up),
                               glm::distance(advance(third, to, Side::arriving).up, whole.up));
  const double step = glm::distance(from.forward, half.forward) + glm::distance(half.forward, whole.forward);
  if ((miss > kTolerance || step > kWidestStep) && depth < kDeepest && middle > from.time && middle < to) {
    cover(middle, depth + 1);
    cover(to, depth + 1);
    return;
  }
  if (nodes_.size() > kMostPieces)
    throw TooMuch("The view turns too much to transport its horizon. Use the level one.");
  // If the direction still turns far over the shortest step, it jumps there, and needs no correction.
  nodes_.push_back(step > kWidestStep ? Node{to, whole.forward, carried(from.up, from.forward, whole.forward)}
                                      : whole);
}

Vec3 TransportedUp::at(double time, Side side) const {
  const auto next = side == Side::leaving ? std::ranges::upper_bound(nodes_, time, {}, &Node::time)
                                          : std::ranges::lower_bound(nodes_, time, {}, &Node::time);
  if (next == nodes_.begin() || (side == Side::arriving && next != nodes_.end() && next->time == time))
    return next->up;
  const Node& from = *(next - 1);
  return from.time == time ? from.up : advance(from, time, side).up;
}

double TransportedUp::leftover_twist() const {
  const Node& first = nodes_.front();
  const Node& last = nodes_.back();
  return twist(carried(last.up, last.forward, first.forward), first.up, first.forward);
}

}  // namespace keyrail
