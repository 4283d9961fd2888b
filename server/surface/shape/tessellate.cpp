#include "surface/shape/tessellate.hpp"

#include <algorithm>
#include <utility>

#include "surface/mesh/welder.hpp"

namespace keyrail {
namespace {

class Tessellator {
 public:
  Tessellator(const Box3& box, std::size_t most_vertices)
      : welder_(box, weld_distance(box), most_vertices), rounding_(box.rounding()) {}

  void add(const Patch& patch, const Cuts& cuts) {
    const auto& [us, vs] = cuts;
    const std::size_t width = vs.size();
    std::vector<Index> grid;
    grid.reserve(us.size() * width);
    for (const double u : us) {
      for (const double v : vs) grid.push_back(welder_.add(patch.position({u, v})));
    }
    // Where a patch has no area it has no normal either, so those points must not add to the shared vertices'
    // normals.
    std::vector<bool> is_used(grid.size());
    for (std::size_t last = width; last < grid.size(); ++last) {
      if (last % width == 0) continue;
      const std::array cell{last - width - 1, last - 1, last, last - width};
      const std::size_t faces = mesh_.faces();
      add_cell({grid[cell[0]], grid[cell[1]], grid[cell[2]], grid[cell[3]]});
      for (const std::size_t k : cell) is_used[k] = is_used[k] || mesh_.faces() > faces;
    }
    mesh_.normals.resize(welder_.points().size(), Vec3(0));
    for (std::size_t k = 0; k < grid.size(); ++k) {
      if (is_used[k]) add_normal(grid[k], patch.point({us[k / width], vs[k % width]}).normal);
    }
  }

  Mesh finish() && {
    mesh_.vertices = welder_.points();
    for (Vec3& normal : mesh_.normals) normal = unit_normal(normal);
    mesh_.drop_unused_vertices();
    return std::move(mesh_);
  }

 private:
  /// On a crease the normal is the mean of both sides'. One that would cancel the others is left out.
  void add_normal(Index vertex, const Vec3& normal) {
    constexpr double kOpposite = -0.99;
    Vec3& sum = mesh_.normals[vertex];
    if (glm::dot(unit_or_zero(sum), normal) > kOpposite) sum += normal;
  }

  [[nodiscard]] bool has_area(const TriangleIndices& triangle) const {
    const Vec3 b = welder_.points()[triangle[1]] - welder_.points()[triangle[0]];
    const Vec3 c = welder_.points()[triangle[2]] - welder_.points()[triangle[0]];
    return glm::length(glm::cross(b, c)) > rounding_ * (glm::length(b) + glm::length(c));
  }

  /// Splits a cell along its shorter diagonal, unless only the longer one gives two triangles that both have
  /// area.
  void add_cell(const std::array<Index, 4>& cell) {
    const auto [a, b, c, d] = cell;
    using Pair = std::array<TriangleIndices, 2>;
    Pair chosen{{{a, b, c}, {a, c, d}}};
    Pair other{{{a, b, d}, {b, c, d}}};
    const std::vector<Vec3>& points = welder_.points();
    if (glm::distance(points[b], points[d]) + rounding_ < glm::distance(points[a], points[c]))
      std::swap(chosen, other);
    const auto is_sound = [&](const Pair& pair) { return has_area(pair[0]) && has_area(pair[1]); };
    for (const TriangleIndices& triangle : is_sound(chosen) || !is_sound(other) ? chosen : other) {
      if (has_area(triangle)) mesh_.add_face(triangle);
    }
  }

  Welder welder_;
  double rounding_;
  Mesh mesh_;
};

}  // namespace

Meshed tessellate(std::span<const Patch> patches, const Fineness& fineness, MeshBudget budget) {
  const CutPlan plan = plan_cuts(patches, fineness, budget);
  std::size_t vertices = 0;
  for (const Cuts& cuts : plan.patches) vertices += cuts[0].size() * cuts[1].size();
  Tessellator tessellator(box_of(patches), vertices);
  for (std::size_t patch = 0; patch < patches.size(); ++patch)
    tessellator.add(patches[patch], plan.patches[patch]);
  return {std::make_shared<const Mesh>(std::move(tessellator).finish()), plan.max_error};
}

}  // namespace keyrail
