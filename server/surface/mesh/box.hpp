#pragma once

#include <glm/common.hpp>
#include <glm/vector_relational.hpp>
#include <limits>
#include <span>

#include "curve/math/quaternion.hpp"

namespace keyrail {

inline constexpr double kFar = std::numeric_limits<double>::infinity();
/// A bound on the relative rounding error of a coordinate after a few dozen operations.
inline constexpr double kRoundingShare = 64 * std::numeric_limits<double>::epsilon();

/// The index of the largest component.
inline int largest_axis(const Vec3& v) {
  const int axis = v.y > v.x ? 1 : 0;
  return v.z > v[axis] ? 2 : axis;
}

/// A unit vector, or zero for one that has no direction.
inline Vec3 unit_or_zero(const Vec3& v) {
  const double length = glm::length(v);
  return length > 0 && length < kFar ? v / length : Vec3(0);
}

/// An axis-aligned box. A new one is empty.
struct Box3 {
  Vec3 min{kFar};
  Vec3 max{-kFar};

  static Box3 around(std::span<const Vec3> points) {
    Box3 box;
    for (const Vec3& point : points) box.add(point);
    return box;
  }

  void add(const Vec3& point) { add(Box3{point, point}); }
  void add(const Box3& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }

  [[nodiscard]] bool is_empty() const { return min.x > max.x; }
  [[nodiscard]] Vec3 centre() const { return (min + max) / 2.0; }
  [[nodiscard]] Vec3 size() const { return max - min; }
  [[nodiscard]] double diagonal() const { return glm::length(size()); }
  /// A bound on the rounding error of a point computed in the box.
  [[nodiscard]] double rounding() const {
    return kRoundingShare * glm::length(glm::max(glm::abs(min), glm::abs(max)));
  }
  [[nodiscard]] double gap_to(const Box3& other) const {
    return glm::length(glm::max(glm::max(min - other.max, other.min - max), Vec3(0)));
  }
  /// The least dot product of `direction` with any point in the box.
  [[nodiscard]] double least_along(const Vec3& direction) const {
    const Vec3 least = glm::min(direction * min, direction * max);
    return least.x + least.y + least.z;
  }
};

}  // namespace keyrail
