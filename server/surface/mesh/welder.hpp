#pragma once

#include <vector>

#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// Gives the same index to points that nearly coincide. It finds them through a spatial hash.
class Welder {
 public:
  /// At most `most` points may be added, all within `box`. `distance` must be at least 1e-12 of the box's
  /// size.
  Welder(const Box3& box, double distance, std::size_t most);

  /// The index of an earlier point within the distance, or else the next index.
  Index add(const Vec3& point);
  [[nodiscard]] const std::vector<Vec3>& points() const { return points_; }

 private:
  using Cell = glm::vec<3, std::int64_t>;
  [[nodiscard]] Cell cell_of(const Vec3& point) const;
  [[nodiscard]] std::size_t bucket_of(const Cell& cell) const;
  [[nodiscard]] Index find_in(const Cell& cell, const Vec3& point) const;

  double distance_;
  Vec3 origin_;
  std::vector<Vec3> points_;
  std::vector<Index> earlier_;  ///< For each point, the one before it in its bucket.
  std::vector<Index> buckets_;  ///< For each bucket, the point that was added last.
};

}  // namespace keyrail
