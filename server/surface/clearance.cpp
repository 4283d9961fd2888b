// Branch and bound over pairs of a part of the path (a Sweep) and a part of the surface (a Region). A pair is
// dropped only when its bounds prove that it holds nothing closer, so a touch is found however fast the move
// or thin the surface.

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

/// The search finds the gap to within this fraction of the surface's size.
constexpr double kAccuracy = 1e-7;
/// Limits the time and memory of one search. Each pair costs 1, and each new region its Region::cost().
constexpr std::size_t kMostCost = 1'500'000;

struct Pair {
  double rank;  ///< The pair with the lowest rank is examined first.
  double least_gap;
  double slack;  ///< The region's Approach::slack.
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

  /// A gap up to `touch` counts as touching. That must be at least the tolerance.
  Search(double tolerance, double touch) : tolerance_(tolerance), touch_(touch) {}

  [[nodiscard]] const Clearance& best() const { return best_; }

  [[nodiscard]] bool is_over_budget() const { return cost_ > kMostCost; }

  /// Searches, and updates best(). Returns how much closer than best() the path might still come.
  double run(Goal goal, Sweep& whole, Region& root) {
    goal_ = goal;
    cost_ = 0;
    open_ = {};
    add(whole, root, 0);
    while (!open_.empty() && is_promising(open_.top())) {
      const Pair pair = open_.top();
      if (is_over_budget()) return best_.gap - pair.least_gap;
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

  /// Queues a pair, unless its bounds rule it out. `known` is the lower bound on the gap from the pair that
  /// was split to make it.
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

  /// Splits the sweep or the region, whichever has the looser bounds.
  void branch(const Pair& pair) {
    WorkWatch::step();
    Sweep& sweep = *pair.sweep;
    Region& region = *pair.region;
    const double fine = tolerance_ / 8;
    // Only a single cubic gives an actual point to measure from. And where a sweep touches, the touch may
    // have begun earlier in it.
    const bool must_halve = !sweep.is_cubic() || (pair.touches && goal_ == Goal::first_touch);
    const double sweep_slack = must_halve ? sweep.box().diagonal() : sweep.bulge();
    if (sweep_slack > std::max(pair.slack, fine) || (!sweep.is_cubic() && pair.slack <= fine)) {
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
  const double input_error = path.max_error + obstacle.max_error;
  Search search(tolerance, tolerance + input_error);
  const double error = search.run(Search::Goal::nearest, whole, *obstacle.root) + input_error;
  if (search.best().gap == kFar && search.is_over_budget()) {
    throw TooMuch(
        "The move and the surface are too intricate to search together. Split the shot, or the surface.");
  }
  if (search.best().gap == kFar) refuse_empty();
  const bool touches = search.best().gap <= tolerance + input_error;
  if (touches) search.run(Search::Goal::first_touch, whole, *obstacle.root);
  Clearance found = search.best();
  found.max_error = touches ? error + input_error : error;
  if (touches) found.gap = 0;
  return found;
}

Clearance clearance_of(const Camera& camera, const Surface& surface, Space space) {
  const Space own = camera.space();

  // A move that is cubic in time is used exactly. Any other is fitted to this accuracy.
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
