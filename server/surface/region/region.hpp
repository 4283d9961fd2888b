#pragma once

// A surface of any type as a tree of ever smaller parts, each with bounds on where it can be. The tree grows
// as a search goes down it, so the search works on the surface itself, and not on a mesh of it.

#include <memory>
#include <optional>
#include <vector>

#include "surface/mesh/box_tree.hpp"
#include "surface/region/proximity.hpp"
#include "surface/shape/implicit.hpp"
#include "surface/shape/patch.hpp"

namespace keyrail {

class Region;
using RegionPtr = std::unique_ptr<Region>;

/// How near a region comes to a segment.
struct Approach {
  double least_gap = 0;  ///< No point of the region is nearer.
  Vec3 around{0};        ///< Roughly where it is nearest.
  double slack = 0;      ///< How much the region's children could tighten `least_gap`. 0 if it is exact.
};

/// A part of a surface. It belongs to one search on one thread, and what it was made from must outlive it.
class Region {
 public:
  explicit Region(const Box3& box) : box_(box) {}
  virtual ~Region() = default;

  [[nodiscard]] const Box3& box() const { return box_; }
  /// A lower bound on the dot product of the region's points with the unit vector `direction`.
  [[nodiscard]] virtual double least_along(const Vec3& direction) const = 0;
  [[nodiscard]] virtual Approach approach(const Segment& segment) const = 0;
  /// A point that is on the surface itself, and about as near to the segment as any in the region.
  [[nodiscard]] virtual std::optional<Vec3> witness(const Segment& segment) const = 0;
  /// Roughly the work and the memory that it took to make, where a triangle is 1.
  [[nodiscard]] virtual std::size_t cost() const { return 1; }

  [[nodiscard]] bool is_split() const { return children_.has_value(); }
  /// Smaller regions that together cover this one's part of the surface. An exact region has none.
  const std::vector<RegionPtr>& children() {
    if (!children_) children_ = split();
    return *children_;
  }

 private:
  [[nodiscard]] virtual std::vector<RegionPtr> split() const { return {}; }

  Box3 box_;
  std::optional<std::vector<RegionPtr>> children_;
};

/// Triangles or nets in a bounding-volume tree. Immutable, so safe to share.
class PartTree {
 public:
  explicit PartTree(const std::shared_ptr<const Mesh>& mesh);
  /// The patches must outlive it.
  explicit PartTree(std::span<const Patch> patches);

  [[nodiscard]] RegionPtr root() const;
  /// Roughly the memory that it holds, with its mesh but not its patches.
  [[nodiscard]] std::size_t bytes() const;

 private:
  class Group;
  /// Two parallel planes with all of a node's parts between them. On a smooth surface they bound it far more
  /// tightly than its box does.
  struct Slab {
    Vec3 normal{0};
    double low = kFar;
    double high = -kFar;
  };

  /// Calls `visit` with each corner or control point of a part.
  template <class Visit>
  void for_each_point(Index part, const Visit& visit) const;
  [[nodiscard]] std::vector<Box3> boxes() const;
  [[nodiscard]] std::vector<Slab> slabs() const;
  [[nodiscard]] Triangle triangle(Index part) const;
  [[nodiscard]] RegionPtr region(Index part) const;

  std::shared_ptr<const Mesh> mesh_;
  std::vector<TriangleIndices> triangles_;
  std::vector<const Net*> nets_;
  BoxTree tree_;
  std::vector<Slab> slabs_;  ///< For each node.
};

RegionPtr region_of(Net net);
/// Null if the surface is certainly not within its bounds.
RegionPtr region_of(const Implicit& surface);

/// The smallest box around a surface, normally to within rounding. It is larger if the search runs out of
/// budget, and empty if there is no surface.
Box3 extent_of(Region& root);

}  // namespace keyrail
