// A cell that an implicit surface may pass through. The polynomial is expanded about the cell's centre: its
// linear part gives a plane, and the other terms bound how far the surface can be from that plane.

#include <algorithm>
#include <utility>

#include "surface/region/region.hpp"

namespace keyrail {
namespace {

using Polygon = std::vector<Vec3>;

/// A polynomial over a cell that runs from -1 to 1: within `spread` of middle + slope . x.
struct Enclosure {
  double middle = 0;
  Vec3 slope{0};
  double spread = 0;
  Vec3 spread_by_axis{0};  ///< How much each axis contributes to the spread.

  Enclosure(std::span<const Term> terms, const Vec3& size) {
    for (const auto& [coefficient, powers] : terms) {
      const Vec3 power(powers[0], powers[1], powers[2]);
      const double degree = power.x + power.y + power.z;
      if (degree == 0) {
        middle += coefficient;
      } else if (degree == 1) {
        slope += coefficient * power;
      } else {
        // Even powers keep their sign, so they spread half as far.
        const bool is_even = (powers[0] | powers[1] | powers[2]) % 2 == 0;
        middle += is_even ? coefficient / 2 : 0;
        spread += std::abs(coefficient) / (is_even ? 2 : 1);
        // A term such as xy counts mostly for the cell's longer axis. Otherwise the same axis would be halved
        // for ever.
        const Vec3 reach = power * size;
        spread_by_axis += std::abs(coefficient) * degree * reach / glm::dot(power, size);
      }
    }
  }
};

/// Keeps the part of a convex polygon where sign * (x[axis] - wall) is not positive.
Polygon clipped(const Polygon& polygon, int axis, double wall, double sign) {
  Polygon kept;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Segment edge{polygon[k], polygon[(k + 1) % polygon.size()]};
    const double from = sign * (edge.from[axis] - wall);
    const double to = sign * (edge.to[axis] - wall);
    if (from <= 0) kept.push_back(edge.from);
    if ((from <= 0) != (to <= 0)) kept.push_back(edge.at(from / (from - to)));
  }
  return kept;
}

/// The section of a box by the plane where normal . (x - centre) is `height`.
Polygon section(const Box3& box, const Vec3& normal, double height) {
  const int axis = largest_axis(glm::abs(normal));
  Polygon polygon;
  for (const auto& [a, b] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}) {
    Vec3 offset = box.size() / 2.0;
    offset[(axis + 1) % 3] *= a;
    offset[(axis + 2) % 3] *= b;
    offset[axis] = 0;
    offset[axis] = (height - glm::dot(normal, offset)) / normal[axis];
    polygon.push_back(box.centre() + offset);
  }
  return clipped(clipped(polygon, axis, box.max[axis], 1), axis, box.min[axis], -1);
}

RegionPtr cell_region(const Implicit& surface, const Box3& cell);

class CellRegion final : public Region {
 public:
  CellRegion(const Implicit& surface, const Box3& cell, const Enclosure& enclosure, std::size_t terms)
      : Region(cell),
        surface_(surface),
        cost_(2 + terms / 8 + surface.dense_size() / 128),
        split_axis_(largest_axis(enclosure.spread_by_axis)) {
    const Vec3 half = cell.size() / 2.0;
    const Vec3 gradient = enclosure.slope / half;
    const double steepness = glm::length(gradient);
    slack_ = enclosure.spread / steepness;
    const int thinnest = largest_axis(-half);
    if (slack_ < half[thinnest]) {
      const Vec3 margin = slack_ * glm::abs(gradient) / steepness + cell.rounding();
      sheet_ = section({cell.min - margin, cell.max + margin}, gradient / steepness,
                       -enclosure.middle / steepness);
    }
    if (sheet_.empty()) {
      // Near a singular point the plane is a looser bound than the cell itself, so use the cell's middle
      // section.
      Vec3 normal(0);
      normal[thinnest] = 1;
      sheet_ = section(cell, normal, 0);
      slack_ = half[thinnest];
      if (enclosure.spread == 0) split_axis_ = largest_axis(half);
    }
  }

  [[nodiscard]] double least_along(const Vec3& direction) const override {
    double least = kFar;
    for (const Vec3& corner : sheet_) least = std::min(least, glm::dot(direction, corner));
    return std::max(least - slack_, box().least_along(direction));
  }

  [[nodiscard]] Approach approach(const Segment& segment) const override {
    const Nearest nearest = nearest_to(segment);
    return {nearest.gap - slack_, nearest.point, slack_};
  }

  [[nodiscard]] std::optional<Vec3> witness(const Segment& segment) const override {
    return surface_.project(nearest_to(segment).point);
  }

  [[nodiscard]] std::size_t cost() const override { return cost_; }

 private:
  [[nodiscard]] Nearest nearest_to(const Segment& segment) const {
    Nearest best;
    for (std::size_t k = 2; k < sheet_.size(); ++k) {
      const Nearest nearest = nearest_on({sheet_[0], sheet_[k - 1], sheet_[k]}, segment);
      if (nearest.gap < best.gap) best = nearest;
    }
    return best;
  }

  [[nodiscard]] std::vector<RegionPtr> split() const override {
    Box3 low = box();
    Box3 high = box();
    low.max[split_axis_] = high.min[split_axis_] = box().centre()[split_axis_];
    std::vector<RegionPtr> children;
    for (const Box3& cell : {low, high}) {
      if (RegionPtr child = cell_region(surface_, cell)) children.push_back(std::move(child));
    }
    return children;
  }

  const Implicit& surface_;
  std::size_t cost_;
  int split_axis_;
  Polygon sheet_;  ///< Within the cell, the surface is at most `slack_` from this polygon.
  double slack_ = 0;
};

RegionPtr cell_region(const Implicit& surface, const Box3& cell) {
  const std::vector<Term> terms = surface.across(cell);
  const Enclosure enclosure(terms, cell.size());
  const Vec3 slope = glm::abs(enclosure.slope);
  const double noise = std::numeric_limits<double>::epsilon() *
                       surface.magnitude(glm::max(glm::abs(cell.min), glm::abs(cell.max)));
  if (std::abs(enclosure.middle) > slope.x + slope.y + slope.z + enclosure.spread + 2 * noise) return nullptr;
  return std::make_unique<CellRegion>(surface, cell, enclosure, terms.size());
}

}  // namespace

RegionPtr region_of(const Implicit& surface) { return cell_region(surface, surface.bounds()); }

}  // namespace keyrail
