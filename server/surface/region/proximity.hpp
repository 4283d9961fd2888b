#pragma once

#include <array>

#include "surface/mesh/box.hpp"

namespace keyrail {

using Triangle = std::array<Vec3, 3>;

struct Segment {
  Vec3 from;
  Vec3 to;

  [[nodiscard]] Vec3 at(double share) const { return from + share * (to - from); }
  /// How far along it comes nearest to a point, from 0 to 1.
  [[nodiscard]] double share_nearest(const Vec3& point) const;
  [[nodiscard]] Vec3 nearest(const Vec3& point) const { return at(share_nearest(point)); }
};

/// The point of a triangle that is nearest to a segment.
struct Nearest {
  double gap = kFar;
  Vec3 point{0};
  Vec3 weights{0};  ///< Of the triangle's corners.
};

/// Either may be degenerate.
Nearest nearest_on(const Triangle& triangle, const Segment& segment);

}  // namespace keyrail
