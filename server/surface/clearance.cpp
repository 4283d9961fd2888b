// Branch and bound over pairs of a sweep of the path and a region of the surface. A pair is dropped only
// when its bounds prove that it holds nothing better, so no speed and no thinness can hide a touch.

#include "surface/clearance.hpp"

#include <algorithm>
#include <queue>

#include "camera/shot/shot.hpp"
#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "surface/mesh/topology.hpp"
#include "surface/sweep.hpp"

namespace keyrail {
namespace {

/// The search stops within this share of the surface's size.
constexpr double kAccuracy = 1e-7;
/// Bounds the time and the memory of one search. A pair costs 1, and a new region what it says.
constexpr std::size_t kMostCost = 1'500'000;

struct Pair {
  double rank;  ///< The lowest goes first.
  double least_gap;
  double slack;  ///< The region's.
  bool touches;
  Sweep* sweep;
  Region* region;

  friend bool operator<(const Pair& a, const Pair& b) {
    return a.rank > b.rank || (a.rank == b.rank && a.slack + a.sweep->bulge() > b.slack + b.sweep->bulge());
  }
};

class Search {
 public:
  enum class Goal : std::uint8_t { nearest, first_touch };

  /// `touch` is the gap that counts as none, and no less than the tolerance.
  Search(double tolerance, double touch) : tolerance_(tolerance), touch_(touch) {}

  [[nodiscard]] const Clearance& best() const { return best_; }

  [[nodiscard]] bool is_spent() const { return cost_ > kMostCost; }

  /// Improves on the best. Returns how much nearer than that the path may still come.
  double run(Goal goal, Sweep& whole, Region& root) {
    goal_ = goal;
    cost_ = 0;
    open_ = {};
    add(whole, root, 0);
    while (!open_.empty() && is_promising(open_.top())) {
      const Pair pair = open_.top();
      if (is_spent()) return best_.gap - pair.least_gap;
      open_.pop();
      branch(pair);
    }
    return tolerance_;
  }

 private:
  [[nodiscard]] bool is_promising(const Pair& pair) const {
    if (goal_ == Goal::nearest) return pair.least_gap < best_.gap - tolerance_;
    return pair.least_gap <= touch_ / 2 && pair.sweep->start() < best_.time;
  }

  /// `known` is the least gap of the pair that this is a part of.
  void add(Sweep& sweep, Region& region, double known) {
    ++cost_;
    Pair pair{0, std::max(known, sweep.box().gap_to(region.box())), 0, false, &sweep, &region};
    if (!is_promising(pair)) return;
    const Approach approach = region.approach(sweep.chord());
    const Vec3 across = unit_or_zero(approach.around - sweep.chord().nearest(approach.around));
    pair.least_gap = std::max({pair.least_gap, approach.least_gap - sweep.bulge(),
                               region.least_along(across) - sweep.most_along(across)});
    if (!is_promising(pair)) return;
    pair.slack = approach.slack;
    pair.touches = sweep.is_cubic() && try_witness(sweep, region) <= touch_;
    pair.rank = goal_ == Goal::nearest ? pair.least_gap : sweep.start();
    if (is_promising(pair)) open_.push(pair);
  }

  double try_witness(const Sweep& sweep, const Region& region) {
    const std::optional<Vec3> point = region.witness(sweep.chord());
    if (!point) return kFar;
    const Moment moment = sweep.passing(*point);
    const double gap = glm::distance(moment.position, *point);
    if (goal_ == Goal::nearest ? gap < best_.gap : gap <= touch_ && moment.time < best_.time) {
      best_ = {moment.time, gap, moment.position, *point};
    }
    return gap;
  }

  /// Splits whichever of the two is known less well.
  void branch(const Pair& pair) {
    WorkWatch::step();
    Sweep& sweep = *pair.sweep;
    Region& region = *pair.region;
    const double fine = tolerance_ / 8;
    // A run of cubics gives no witness, and a touch may have begun earlier in its sweep.
    const bool must_halve = !sweep.is_cubic() || (pair.touches && goal_ == Goal::first_touch);
    const double doubt = must_halve ? sweep.box().diagonal() : sweep.bulge();
    if (doubt > std::max(pair.slack, fine) || (!sweep.is_cubic() && pair.slack <= fine)) {
      for (Sweep& half : sweep.halves()) add(half, region, pair.least_gap);
    } else if (pair.slack > (pair.touches ? fine : region.box().rounding())) {
      if (!region.is_split()) cost_ += 2 * region.cost();
      for (const RegionPtr& child : region.children()) add(sweep, *child, pair.least_gap);
    }
  }

  double tolerance_;
  double touch_;
  Goal goal_ = Goal::nearest;
  Clearance best_{.gap = kFar};
  std::priority_queue<Pair> open_;
  std::size_t cost_ = 0;
};

[[noreturn]] void refuse_empty() {
  throw Unanswerable(
      "empty_surface",
      "No point of the surface was found within its bounds. Check its terms, or widen the bounds.");
}

}  // namespace

Clearance clearance_of(const BezierPath& path, const Surface& surface) {
  const Obstacle obstacle = surface.obstacle();
  if (!obstacle.root) refuse_empty();
  Sweep whole(path, 0, path.segments());
  if (!(whole.box().rounding() < kRoundingShare * kLargestCoordinate)) {
    throw TooMuch("The camera goes too far from the origin to measure its clearance. Scale it down.");
  }
  const double tolerance =
      std::max(kAccuracy * obstacle.size, 8 * (whole.box().rounding() + obstacle.root->box().rounding()));
  const double doubt = path.max_error + obstacle.max_error;
  Search search(tolerance, tolerance + doubt);
  const double error = search.run(Search::Goal::nearest, whole, *obstacle.root) + doubt;
  if (search.best().gap == kFar && search.is_spent()) {
    throw TooMuch(
        "The move and the surface are too intricate to search together. Split the shot, or the surface.");
  }
  if (search.best().gap == kFar) refuse_empty();
  const bool touches = search.best().gap <= tolerance + doubt;
  if (touches) search.run(Search::Goal::first_touch, whole, *obstacle.root);
  Clearance found = search.best();
  found.max_error = touches ? error + doubt : error;
  if (touches) found.gap = 0;
  return found;
}

Clearance clearance_of(const Camera& camera, const Surface& surface, Space space) {
  const Space own = camera.space();

  // Only a move that is not cubic in time is fitted, and so has an error.
  const Bounds bounds = path_bounds(camera.position().curve());
  const Box3 box{to_vec3(bounds.min), to_vec3(bounds.max)};
  const Accuracy accuracy{
      std::max({kAccuracy * box.diagonal(), 8 * box.rounding(), std::numeric_limits<double>::min()})};
  const Clearance found = clearance_of(position_beziers(camera, accuracy), surface);
  return {found.time, convert_length(found.gap, own, space), convert_point(found.position, own, space),
          convert_point(found.point, own, space), convert_length(found.max_error, own, space)};
}

std::optional<Flaw> collision_flaw(const Clearance& clearance) {
  if (clearance.gap > clearance.max_error) return std::nullopt;
  const auto coordinate = [&](int axis) {
    return roughly(std::abs(clearance.point[axis]) > clearance.max_error ? clearance.point[axis] : 0);
  };
  const std::string place =
      std::string("(") + coordinate(0) + ", " + coordinate(1) + ", " + coordinate(2) + ")";
  return Flaw{
      "collision", clearance.time,
      clearance.gap == 0 ? "The camera first touches the surface at " + place + "."
                         : "The camera comes within " + roughly(clearance.gap) + " of the surface at " +
                               place + ", and a touch could not be ruled out.",
      "Move the keys on either side away from the surface, or add a key at this time that leads round it."};
}

}  // namespace keyrail
