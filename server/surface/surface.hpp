#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "curve/base/lazy.hpp"
#include "surface/mesh/subdivision.hpp"
#include "surface/region/region.hpp"

namespace keyrail {

/// The largest coordinate allowed. It fits in a float, and products of several fit in a double.
inline constexpr double kLargestCoordinate = 1e30;

/// A surface, prepared for one clearance search. The surface must outlive it.
struct Obstacle {
  RegionPtr root;        ///< Null if the surface is empty.
  double size = 0;       ///< The diagonal of a box around it.
  double max_error = 0;  ///< How far this is from the true surface. It is 0 except for a subdivision surface.
};

/// A compiled surface: patches, an implicit surface, or polygons. Immutable, so safe to share.
class Surface {
 public:
  /// There must be at least one patch, or one face.
  explicit Surface(std::vector<Patch> patches);
  explicit Surface(Implicit implicit);
  Surface(Mesh polygons, Scheme scheme);

  /// Empty unless the surface is made of patches.
  [[nodiscard]] std::span<const Patch> patches() const { return patches_; }
  /// Null unless the surface is made of polygons.
  [[nodiscard]] const std::shared_ptr<const Mesh>& polygons() const { return polygons_; }
  [[nodiscard]] Scheme scheme() const { return scheme_; }

  /// Roughly the memory that it holds now, in constant time. That grows when the first search builds its
  /// tree.
  [[nodiscard]] std::size_t bytes() const;

  /// The smallest box around it; for polygons, around their vertices. Empty if it has no points.
  [[nodiscard]] const Box3& extent() const;

  /// Makes a mesh. The fineness `resolution` applies to patches and implicit surfaces, and `levels` to
  /// polygons with a subdivision scheme. `scheme` overrides the polygons' own. Throws TooMuch or
  /// Unanswerable.
  [[nodiscard]] Meshed mesh(const Fineness& fineness, MeshBudget budget,
                            std::optional<Scheme> scheme = {}) const;

  /// Throws TooMuch or Unanswerable.
  [[nodiscard]] Obstacle obstacle() const;

 private:
  struct Parts {
    PartTree tree;
    double max_error = 0;
  };

  [[nodiscard]] const Parts& parts() const;
  [[nodiscard]] Meshed mesh_polygons(const Fineness& fineness, MeshBudget budget, Scheme scheme) const;
  [[nodiscard]] Meshed mesh_implicit(const Fineness& fineness, MeshBudget budget) const;

  std::vector<Patch> patches_;
  std::optional<Implicit> implicit_;
  std::shared_ptr<const Mesh> polygons_;
  Scheme scheme_ = Scheme::none;
  std::size_t bytes_ = sizeof(Surface);  ///< Not counting `parts_`.
  Lazy<Box3> extent_;
  Lazy<Parts> parts_;
};

}  // namespace keyrail
