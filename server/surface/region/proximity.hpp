#pragma once

#include <array>

#include "surface/mesh/box.hpp"

namespace keyrail {

using Triangle = std::array<Vec3, 3>;

struct Segment {
  Vec3 from;
  Vec3 to;

  [[nodiscard]] Vec3 at(double share) const { return from + share * (to - from); }
  /// The fraction of the way along it, from 0 to 1, that is nearest to a point.
  [[nodiscard]] double share_nearest(const Vec3& point) const;
  [[nodiscard]] Vec3 nearest(const Vec3& point) const { return at(share_nearest(point)); }
};

/// The point of a triangle that is nearest to a segment.
struct Nearest {
  double gap = kFar;
  Vec3 point{0};
  Vec3 weights{0};  ///< The point's barycentric coordinates.
};

/// The triangle may have no area, and the segment no length.
Nearest nearest_on(const Triangle& triangle, const Segment& segment);

}  // namespace keyrail
