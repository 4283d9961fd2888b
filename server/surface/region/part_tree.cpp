#include <algorithm>

#include "surface/region/region.hpp"

namespace keyrail {
namespace {

class TriangleRegion final : public Region {
 public:
  explicit TriangleRegion(const Triangle& triangle) : Region(Box3::around(triangle)), triangle_(triangle) {}

  [[nodiscard]] double least_along(const Vec3& direction) const override {
    return std::min({glm::dot(direction, triangle_[0]), glm::dot(direction, triangle_[1]),
                     glm::dot(direction, triangle_[2])});
  }
  [[nodiscard]] Approach approach(const Segment& segment) const override {
    const Nearest nearest = nearest_on(triangle_, segment);
    return {nearest.gap, nearest.point};
  }
  [[nodiscard]] std::optional<Vec3> witness(const Segment& segment) const override {
    return nearest_on(triangle_, segment).point;
  }

 private:
  Triangle triangle_;
};

std::vector<const Net*> nets_of(std::span<const Patch> patches) {
  std::vector<const Net*> nets;
  for (const Patch& patch : patches) {
    for (const Net& net : patch.nets()) nets.push_back(&net);
  }
  return nets;
}

}  // namespace

/// A node of the tree.
class PartTree::Group final : public Region {
 public:
  Group(const PartTree& parts, Index node)
      : Region(parts.tree_.nodes()[node].box), parts_(parts), node_(node) {}

  /// The parts lie in the box, and also in the disc that the slab cuts from the box's sphere.
  [[nodiscard]] double least_along(const Vec3& direction) const override {
    const Slab& slab = parts_.slabs_[node_];
    const double along_normal = glm::dot(direction, slab.normal);
    const Vec3 sideways = direction - along_normal * slab.normal;
    const double in_disc = std::min(along_normal * slab.low, along_normal * slab.high) +
                           glm::dot(sideways, box().centre()) - glm::length(sideways) * box().diagonal() / 2;
    return std::max(in_disc, box().least_along(direction));
  }

  [[nodiscard]] Approach approach(const Segment& segment) const override {
    const Vec3 centre = box().centre();
    const double radius = box().diagonal() / 2;
    const double gap = glm::distance(centre, segment.nearest(centre));
    // The slack is smaller for a distant node: the distance to a far disc depends only on the square of its
    // radius.
    return {gap - radius, centre, radius > 0 ? radius * radius / (radius + gap) : kFar};
  }

  [[nodiscard]] std::optional<Vec3> witness(const Segment& /*segment*/) const override {
    return std::nullopt;
  }

 private:
  [[nodiscard]] std::vector<RegionPtr> split() const override {
    const BoxTree::Node& node = parts_.tree_.nodes()[node_];
    std::vector<RegionPtr> children;
    if (node.children == 0) {
      for (const Index part : parts_.tree_.items(node)) children.push_back(parts_.region(part));
    } else {
      for (const Index child : {node.children, node.children + 1})
        children.push_back(std::make_unique<Group>(parts_, child));
    }
    return children;
  }

  const PartTree& parts_;
  Index node_;
};

PartTree::PartTree(const std::shared_ptr<const Mesh>& mesh)
    : mesh_(mesh), triangles_(triangulate(*mesh)), tree_(boxes()), slabs_(slabs()) {}

PartTree::PartTree(std::span<const Patch> patches)
    : nets_(nets_of(patches)), tree_(boxes()), slabs_(slabs()) {}

RegionPtr PartTree::root() const { return std::make_unique<Group>(*this, 0); }

std::size_t PartTree::bytes() const {
  return (mesh_ ? mesh_->bytes() : 0) +
         (triangles_.size() + nets_.size()) * (sizeof(TriangleIndices) + sizeof(Index)) +
         slabs_.size() * (sizeof(Slab) + sizeof(BoxTree::Node));
}

RegionPtr PartTree::region(Index part) const {
  return mesh_ ? std::make_unique<TriangleRegion>(triangle(part)) : region_of(*nets_[part]);
}

/// A part's triangle. For a net, this is three of its corners.
Triangle PartTree::triangle(Index part) const {
  if (mesh_) {
    const auto [a, b, c] = triangles_[part];
    return {mesh_->vertices[a], mesh_->vertices[b], mesh_->vertices[c]};
  }
  const Net& net = *nets_[part];
  return {projected(net.at(0, 0)), projected(net.at(net.rows() - 1, 0)), projected(net.points().back())};
}

template <class Visit>
void PartTree::for_each_point(Index part, const Visit& visit) const {
  if (mesh_) {
    for (const Index vertex : triangles_[part]) visit(mesh_->vertices[vertex]);
  } else {
    for (const Weighted& point : nets_[part]->points()) visit(projected(point));
  }
}

std::vector<Box3> PartTree::boxes() const {
  std::vector<Box3> boxes(triangles_.size() + nets_.size());
  for (Index part = 0; part < boxes.size(); ++part) {
    for_each_point(part, [&](const Vec3& point) { boxes[part].add(point); });
  }
  return boxes;
}

std::vector<PartTree::Slab> PartTree::slabs() const {
  const std::vector<BoxTree::Node>& nodes = tree_.nodes();
  std::vector<Vec3> areas(nodes.size(), Vec3(0));
  std::vector<Slab> slabs(nodes.size());
  for (std::size_t at = nodes.size(); at-- > 0;) {
    const BoxTree::Node& node = nodes[at];
    const auto add_area = [&](const Vec3& area) {
      areas[at] += glm::dot(area, areas[at]) < 0 ? -area : area;
    };
    if (node.children == 0) {
      for (const Index part : tree_.items(node)) {
        const auto [a, b, c] = triangle(part);
        add_area(glm::cross(b - a, c - a));
      }
    } else {
      add_area(areas[node.children]);
      add_area(areas[node.children + 1]);
    }
    Slab slab{unit_normal(areas[at])};
    for (const Index part : tree_.items(node)) {
      for_each_point(part, [&](const Vec3& point) {
        slab.low = std::min(slab.low, glm::dot(point, slab.normal));
        slab.high = std::max(slab.high, glm::dot(point, slab.normal));
      });
    }
    slabs[at] = slab;
  }
  return slabs;
}

}  // namespace keyrail
