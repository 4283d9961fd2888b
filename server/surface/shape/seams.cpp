#include "surface/shape/seams.hpp"

#include <algorithm>
#include <map>

#include "surface/mesh/welder.hpp"

namespace keyrail {
namespace {

/// Derivatives within this fraction of each other count as equal. That allows for control points written to
/// six digits.
constexpr double kAlike = 1e-4;

/// Parameters at which to compare two edges. Each span has enough that two curves which agree at all of them
/// are the same curve.
std::vector<double> sample_places(const PatchSeam& seam, std::span<const Patch> patches) {
  const Patch& first = patches[seam.first.patch];
  const std::size_t count = first.nets().front().degree(seam.first.along) +
                            patches[seam.second.patch].nets().front().degree(seam.second.along) + 1;
  const std::vector<double>& breaks = first.breaks(seam.first.along);
  std::vector<double> places;
  for (std::size_t span = 0; span + 1 < breaks.size(); ++span) {
    for (std::size_t k = 0; k < count; ++k) {
      places.push_back(std::lerp(breaks[span], breaks[span + 1],
                                 (static_cast<double>(k) + 0.5) / static_cast<double>(count)));
    }
  }
  return places;
}

bool coincide(const PatchSeam& seam, std::span<const Patch> patches, double distance) {
  return std::ranges::all_of(sample_places(seam, patches), [&](double t) {
    return glm::distance(patches[seam.first.patch].position(seam.first.place(t)),
                         patches[seam.second.patch].position(
                             seam.second.place(seam.is_reversed ? 1 - t : t))) <= distance;
  });
}

/// A patch's derivatives at one point of an edge.
struct EdgePoint {
  Vec3 tangent;  ///< Along the edge.
  Vec3 normal;
  Vec3 inward;  ///< The first derivative into the patch.
  Vec3 bend;    ///< The second derivative into the patch.
  Vec3 step;    ///< The offset to a point just inside. It gives a direction even where `inward` is zero.
  std::optional<Vec3> curvature;  ///< Of the cross-section perpendicular to the edge.

  EdgePoint(const Patch& patch, const PatchEdge& edge, double t) {
    constexpr double kLittleWay = 1e-3;
    const SurfaceJet jet = patch.jet(edge.place(t));
    const bool is_u = edge.along == UvAxis::u;
    const double sign = edge.at == 0 ? 1 : -1;
    tangent = is_u ? jet.du : jet.dv;
    normal = patch.point(edge.place(t)).normal;
    inward = sign * (is_u ? jet.dv : jet.du);
    bend = is_u ? jet.dvv : jet.duu;
    step = patch.position(edge.place(t, kLittleWay)) - jet.position;

    const double slant = glm::dot(inward, tangent) / glm::dot(tangent, tangent);
    const double speed = glm::length(inward - slant * tangent);
    if (!(speed > kAlike * glm::length(step))) return;
    const Vec3 second = bend - 2 * slant * sign * jet.duv + slant * slant * (is_u ? jet.duu : jet.dvv);
    curvature = normal * glm::dot(second, normal) / (speed * speed);
  }
};

bool are_alike(const Vec3& a, const Vec3& b, double scale) {
  return glm::distance(a, b) <= kAlike * (glm::length(a) + glm::length(b) + scale);
}

int parametric_order(const EdgePoint& a, const EdgePoint& b) {
  if (!are_alike(a.inward, -b.inward, glm::length(a.step))) return 0;
  return are_alike(a.bend, b.bend, glm::length(a.inward)) ? 2 : 1;
}

int geometric_order(const EdgePoint& a, const EdgePoint& b) {
  const Vec3 across = glm::cross(a.normal, a.tangent);
  const bool folds_back = glm::dot(across, a.step) * glm::dot(across, b.step) > 0;
  if (folds_back || glm::length(glm::cross(a.normal, b.normal)) > kAlike) return 0;
  if (!a.curvature || !b.curvature) return 1;
  return are_alike(*a.curvature, *b.curvature, 1 / glm::length(a.inward)) ? 2 : 1;
}

}  // namespace

std::vector<PatchSeam> find_seams(std::span<const Patch> patches) {
  // Edges are indexed by a few of their points, so that each is compared in full with only one other.
  constexpr std::array kMarks{0.0, 0.25, 0.5, 0.75, 1.0};
  using Marks = std::array<Index, kMarks.size()>;
  const Box3 box = box_of(patches);
  const double distance = weld_distance(box);
  Welder welder(box, distance, 4 * kMarks.size() * patches.size());
  std::map<Marks, PatchEdge> known;
  std::vector<PatchSeam> seams;
  for (std::size_t index = 0; index < 4 * patches.size(); ++index) {
    const PatchEdge edge{index / 4, index % 4 < 2 ? UvAxis::v : UvAxis::u, static_cast<double>(index % 2)};
    Marks marks{};
    for (std::size_t k = 0; k < marks.size(); ++k)
      marks[k] = welder.add(patches[edge.patch].position(edge.place(kMarks[k])));
    if (std::ranges::count(marks, marks.front()) == std::ssize(marks)) continue;
    Marks backwards = marks;
    std::ranges::reverse(backwards);
    const bool is_reversed = !known.contains(marks) && known.contains(backwards);
    const auto [earlier, is_new] = known.try_emplace(is_reversed ? backwards : marks, edge);
    const PatchSeam seam{earlier->second, edge, is_reversed};
    if (!is_new && coincide(seam, patches, distance)) seams.push_back(seam);
  }
  std::ranges::stable_sort(seams, {}, [](const PatchSeam& seam) { return seam.first.patch; });
  return seams;
}

SeamOrders orders_across(const PatchSeam& seam, std::span<const Patch> patches) {
  SeamOrders orders;
  for (const double t : sample_places(seam, patches)) {
    const EdgePoint a(patches[seam.first.patch], seam.first, t);
    const EdgePoint b(patches[seam.second.patch], seam.second, seam.is_reversed ? 1 - t : t);
    orders.parametric = std::min(orders.parametric, parametric_order(a, b));
    orders.geometric = std::min(orders.geometric, geometric_order(a, b));
  }
  return orders;
}

}  // namespace keyrail
