// How far a surface reaches along each axis, by branch and bound.

#include <algorithm>
#include <queue>

#include "curve/base/work_watch.hpp"
#include "surface/region/region.hpp"

namespace keyrail {
namespace {

/// The least dot product of `direction` with a point of the surface, or kFar if there is no surface.
double least_along(Region& root, const Vec3& direction) {
  constexpr std::size_t kTypicalCost = 60'000;
  constexpr std::size_t kMostCost = 400'000;
  constexpr double kRelativeTolerance = 1e-11;
  const double size = root.box().diagonal();
  const double tolerance = std::max(kRelativeTolerance * size, root.box().rounding());
  using Entry = std::pair<double, Region*>;
  const auto is_later = [](const Entry& a, const Entry& b) { return a.first > b.first; };
  std::priority_queue<Entry, std::vector<Entry>, decltype(is_later)> open;
  double best = kFar;
  const auto add = [&](Region& region) {
    const double least = region.least_along(direction);
    if (least >= best - tolerance) return;
    // The surface point nearest to a very distant point is the one that reaches furthest in that direction.
    constexpr double kFarAway = 1000;
    const Vec3 beyond = region.box().centre() - kFarAway * region.box().diagonal() * direction;
    if (const std::optional<Vec3> point = region.witness({beyond, beyond}))
      best = std::min(best, glm::dot(*point, direction));
    open.emplace(least, &region);
  };

  add(root);
  for (std::size_t cost = 0; !open.empty() && open.top().first < best - tolerance;) {
    const auto [least, region] = open.top();
    WorkWatch::step();
    // When the extreme is a whole ridge, the lower bound converges slowly, long after the ridge itself has
    // been found. So accept a coarser tolerance once the search has run for a while.
    constexpr double kCoarseTolerance = 1e-4;
    const bool is_last = cost > kMostCost || region->box().diagonal() <= tolerance;
    if (best - least <= kCoarseTolerance * size && (is_last || cost > kTypicalCost)) return best;
    if (is_last) return least;
    open.pop();
    cost += region->cost();
    for (const RegionPtr& child : region->children()) add(*child);
  }
  return best;
}

}  // namespace

Box3 extent_of(Region& root) {
  Box3 extent;
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 direction(0);
    direction[axis] = 1;
    extent.min[axis] = least_along(root, direction);
    extent.max[axis] = 0 - least_along(root, -direction);
    if (extent.min[axis] == kFar || extent.max[axis] == -kFar) return {};
  }
  extent.add(Box3{extent.max, extent.min});  // A flat surface's two sides may have crossed by rounding.
  return extent;
}

}  // namespace keyrail
