// A segment comes nearest to a triangle where it pierces it, at one of its own ends, or at one of the
// triangle's edges (Ericson 2005, section 5.1.10).

#include "surface/region/proximity.hpp"

#include <algorithm>

namespace keyrail {
namespace {

/// How far along `edge` it comes nearest to `other`.
double share_nearest(const Segment& edge, const Segment& other) {
  const Vec3 along = other.to - other.from;
  const Vec3 perpendicular = glm::cross(along, edge.to - edge.from);
  const double share = glm::dot(glm::cross(edge.from - other.from, edge.to - edge.from), perpendicular) /
                       glm::dot(perpendicular, perpendicular);
  // Parallel segments give NaN, and then any starting point will do.
  return edge.share_nearest(other.at(share > 0 ? std::min(share, 1.0) : 0));
}

}  // namespace

double Segment::share_nearest(const Vec3& point) const {
  const Vec3 along = to - from;
  const double share = glm::dot(point - from, along) / glm::dot(along, along);
  return share > 0 ? std::min(share, 1.0) : 0;
}

Nearest nearest_on(const Triangle& triangle, const Segment& segment) {
  const auto& [a, b, c] = triangle;
  Nearest best;
  const auto consider = [&](const Vec3& weights) {
    const Vec3 point = a + weights[1] * (b - a) + weights[2] * (c - a);
    const double gap = glm::distance(point, segment.nearest(point));
    if (gap < best.gap) best = {gap, point, weights};
  };

  const Vec3 normal = unit_or_zero(glm::cross(b - a, c - a));
  const double start = glm::dot(segment.from - a, normal);
  const double end = glm::dot(segment.to - a, normal);
  for (const double share : {0.0, 1.0, (start < 0) != (end < 0) ? start / (start - end) : 0}) {
    const Vec3 p = segment.at(share);
    const Vec3 areas(glm::dot(glm::cross(c - b, p - b), normal), glm::dot(glm::cross(a - c, p - c), normal),
                     glm::dot(glm::cross(b - a, p - a), normal));
    const double total = areas.x + areas.y + areas.z;
    if (std::min({areas.x, areas.y, areas.z}) >= 0 && total > 0) consider(areas / total);
  }
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    Vec3 weights(0);
    weights[next] = share_nearest({triangle[k], triangle[next]}, segment);
    weights[k] = 1 - weights[next];
    consider(weights);
  }
  return best;
}

}  // namespace keyrail
