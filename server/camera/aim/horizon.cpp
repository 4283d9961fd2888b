#include "camera/aim/horizon.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/math/sine.hpp"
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

/// One step of transport for a view that turns from `from` through `middle` to `to`.
// A single step has an error in twist equal to the area between the direction's true arc and the great
// circle. Two half steps have a quarter of that error, so comparing the two estimates it (Richardson
// extrapolation).
Vec3 any_step(const Vec3& up, const Vec3& from, const Vec3& middle, const Vec3& to) {
  const Vec3 direct = carried(up, from, to);
  const Vec3 stepped = carried(carried(up, from, middle), middle, to);
  return turned(stepped, to, twist(direct, stepped, to) / 3);
}

/// The same for a short step, with no branch or library call. It is NaN for a long one. The twist between one
/// step and two is the area of the triangle of the three directions (Van Oosterom and Strackee 1983).
inline Vec3 short_step(const Vec3& up, const Vec3& from, const Vec3& middle, const Vec3& to) {
  constexpr double kLeastCosine = 0.5;
  constexpr double kMostTangent = 0.01;  // The series below are exact to rounding up to here.
  const double cosine = glm::dot(from, to);
  const double tangent =
      glm::dot(from, glm::cross(middle, to)) / (1 + cosine + glm::dot(from, middle) + glm::dot(middle, to));
  const double square = tangent * tangent;
  const double half_area = tangent * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7))));
  const double angle = square < kMostTangent * kMostTangent ? half_area * (8.0 / 3) : kGap;
  const auto [sinc, along] = sinc_and_cosine<4>(angle * angle);
  const double nearest = std::min(cosine, glm::dot(from, middle));
  const Vec3 direct = up - (from + to) * (glm::dot(up, to) / (nearest > kLeastCosine ? 1 + cosine : kGap));
  return direct * along + glm::cross(to, direct) * (sinc * angle);
}

}  // namespace

std::optional<Vec3> upright(const Vec3& forward, const Vec3& up) {
  const Vec3 right = glm::cross(forward, up);
  if (glm::dot(right, right) <= kParallel * kParallel) return std::nullopt;
  return glm::normalize(glm::cross(right, forward));
}

void sample_upright(std::span<const double> forwards, const Vec3& up, std::span<double> out) {
  simd_for(forwards.size() / 3, [=](std::size_t i) {
    const Vec3 forward = vec3_row(forwards.data(), i);
    const Vec3 right = glm::cross(forward, up);
    const double kept = glm::dot(right, right) > kParallel * kParallel ? 1 : kGap;
    set_row(out.data(), i, glm::normalize(glm::cross(right, forward)) * kept);
  });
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

TransportedUp::Node TransportedUp::advance(const Node& from, double time, Side side) const {
  const Vec3 middle = forward_(from.time + (time - from.time) / 2, Side::leaving);
  const Vec3 forward = forward_(time, side);
  const Vec3 up = short_step(from.up, from.forward, middle, forward);
  return {time, forward, std::isnan(up.x) ? any_step(from.up, from.forward, middle, forward) : up};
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
  const Vec3 up = step > kWidestStep ? carried(from.up, from.forward, whole.forward) : whole.up;
  // Squaring it up keeps rounding errors from growing along the path.
  nodes_.push_back({to, whole.forward, glm::normalize(up - whole.forward * glm::dot(up, whole.forward))});
}

Vec3 TransportedUp::at(double time, Side side) const {
  const auto next = side == Side::leaving ? std::ranges::upper_bound(nodes_, time, {}, &Node::time)
                                          : std::ranges::lower_bound(nodes_, time, {}, &Node::time);
  if (next == nodes_.begin() || (side == Side::arriving && next != nodes_.end() && next->time == time))
    return next->up;
  const Node& from = *(next - 1);
  return from.time == time ? from.up : advance(from, time, side).up;
}

void TransportedUp::sample(std::span<const double> times, const Directions& forward,
                           std::span<const double> forwards, std::span<double> out) const {
  std::array<double, kBlockRows> middle_times;
  std::array<double, 3 * kBlockRows> starts;
  std::array<double, 3 * kBlockRows> middles;
  auto next = nodes_.begin();
  const auto is_before = [&](auto node, double time) {
    return node != nodes_.begin() && node != nodes_.end() && time >= (node - 1)->time && time < node->time;
  };
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double time = times[i];
    if (!is_before(next, time)) {
      const bool is_next = next != nodes_.end() && is_before(next + 1, time);
      next = is_next ? next + 1 : std::ranges::upper_bound(nodes_, time, {}, &Node::time);
    }
    const bool is_between = is_before(next, time) && time != (next - 1)->time;
    const Node& from = is_between ? *(next - 1) : nodes_.front();
    middle_times[i] = is_between ? from.time + (time - from.time) / 2 : from.time;
    set_row(starts.data(), i, from.forward);
    set_row(out.data(), i, is_between ? from.up : Vec3(kGap));
  }
  forward(std::span(middle_times).first(times.size()), std::span(middles).first(3 * times.size()));
  simd_for(times.size(), [ups = out.data(), from = starts.data(), middle = middles.data(),
                          to = forwards.data()](std::size_t i) {
    set_row(ups, i, short_step(vec3_row(ups, i), vec3_row(from, i), vec3_row(middle, i), vec3_row(to, i)));
  });
}

double TransportedUp::leftover_twist() const {
  const Node& first = nodes_.front();
  const Node& last = nodes_.back();
  return twist(carried(last.up, last.forward, first.forward), first.up, first.forward);
}

}  // namespace keyrail
