#include "curve/analysis/frames.hpp"

#include <algorithm>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// A cut is this many times as large as the steps on either side of it.
constexpr double kCutRatio = 5;
/// It is also this many times as large as the nearby steps in general, which tells it from noise.
constexpr double kNearbyRatio = 4;
/// How many steps on each side count as nearby.
constexpr std::size_t kNearbySteps = 12;
/// So many of those may be other cuts.
constexpr std::size_t kNearbyCuts = 2;
/// Values that differ by less than this fraction of their size differ only by rounding.
constexpr double kRounding = 1e-12;

/// A line that was written with tangents, as imports and edits do, bends by their rounding error.
bool is_straight_segment(const Curve& curve, std::size_t segment, double rounding) {
  constexpr double kFloatRounding = 1e-6;
  const std::span<const double> terms = curve.coefficients(segment);
  return norm(terms.subspan(2 * curve.dimension())) <=
         rounding + kFloatRounding * norm(terms.subspan(curve.dimension(), curve.dimension()));
}

/// `at(cursor)` is a value, and `change(a, b)` the step from one value to another.
template <class At, class Change>
std::vector<FrameStep> steps_of(const Curve& curve, const At& at, const Change& change) {
  const Timeline& timeline = curve.timeline();
  std::vector<FrameStep> steps;
  if (!timeline.has_keys()) return steps;
  const std::vector<double> times = key_times(timeline);
  steps.reserve(times.size());
  for (std::size_t i = 1; i < times.size(); ++i) {
    WorkWatch::step();
    const Cursor first = timeline.locate(times[i - 1], Side::leaving);
    const Cursor last = timeline.locate(times[i], Side::arriving);
    const Vector arrived = curve.at(last, 0);
    const Vector next = curve.at(times[i]);
    const double rounding = kRounding * (norm(next) + norm(curve.coefficients(last.segment)));
    const bool is_line = first.segment == last.segment && timeline.ease(first.segment) == nullptr &&
                         is_straight_segment(curve, first.segment, rounding);
    steps.push_back({times[i - 1], times[i], change(at(first), at(last)), is_line,
                     first.segment != last.segment || norm(next - arrived) > rounding});
  }
  return steps;
}

/// How far `other` would go in the time of `step`, if that is further than it goes in its own. So a step
/// that is long only because frames were dropped is no cut, and nor is one that is fast only because its
/// frames are close together.
double comparable_size(const FrameStep& other, const FrameStep& step) {
  return norm(other.change) * std::max(1.0, (step.to - step.from) / (other.to - other.from));
}

bool stands_out(const std::vector<FrameStep>& steps, std::size_t i) {
  const double size = norm(steps[i].change);
  for (const std::size_t beside : {i - 1, i + 1}) {
    if (beside < steps.size() && size <= kCutRatio * comparable_size(steps[beside], steps[i])) return false;
  }
  const std::size_t first = i - std::min(i, kNearbySteps);
  const std::size_t end = std::min(steps.size(), i + kNearbySteps + 1);
  std::size_t rivals = 0;
  for (std::size_t k = first; k < end; ++k)
    rivals += k != i && size <= kNearbyRatio * comparable_size(steps[k], steps[i]) ? 1 : 0;
  return rivals <= std::min(kNearbyCuts, (end - first) / 4);
}

}  // namespace

std::vector<double> key_times(const Timeline& timeline) {
  std::vector<double> times{timeline.span().start};
  for (const Joint& joint : timeline.joints()) times.push_back(joint.time);
  times.push_back(timeline.span().end);
  sort_unique(times);
  return times;
}

std::vector<FrameStep> frame_steps(const Track& track) {
  const Curve& curve = track.curve();
  return steps_of(
      curve, [&](const Cursor& cursor) { return curve.at(cursor, 0); },
      [](const Vector& from, const Vector& to) { return to - from; });
}

std::vector<FrameStep> frame_steps(const RotationTrack& track) {
  return steps_of(
      track.curve(), [&](const Cursor& cursor) { return track.at(cursor); },
      [](const Quat& from, const Quat& to) {
        const Vec3 turn = rotation_vector(to * conjugated(from));
        return to_vector(glm::length(turn) > kRounding ? turn / kRadiansPerDegree : Vec3(0));
      });
}

std::vector<FrameJump> unmarked_cuts(std::vector<FrameStep> steps) {
  constexpr std::size_t kFewestSteps = 3;
  std::vector<FrameJump> cuts;
  if (steps.size() < kFewestSteps) return cuts;
  // A large jump can hide a smaller one. So mark those found and look again, and cutting leaves none to find.
  for (std::size_t known = 0;; known = cuts.size()) {
    double total = 0;
    for (const FrameStep& step : steps) total += norm(step.change);
    // Where rounded values barely move, each tick of the last digit stands out, but is smaller than this.
    const double mean = total / static_cast<double>(steps.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      WorkWatch::step();
      const double size = norm(steps[i].change);
      if (size <= mean || steps[i].ends_in_jump || !stands_out(steps, i)) continue;
      cuts.push_back({steps[i].from, steps[i].to, size});
      steps[i].change = Vector(steps[i].change.size());
    }
    if (cuts.size() == known) break;
  }
  std::ranges::sort(cuts, {}, &FrameJump::from);
  return cuts;
}

}  // namespace keyrail
