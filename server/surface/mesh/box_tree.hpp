#pragma once

#include <vector>

#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// A bounding-volume tree. Each node's items are split in half along the axis where they spread most.
class BoxTree {
 public:
  struct Node {
    Box3 box;
    Index first = 0;  ///< Where its items start.
    Index count = 0;
    Index children = 0;  ///< The index of its first child, which the second follows. 0 for a leaf.
  };

  /// There must be at least one box. The root is node 0.
  explicit BoxTree(std::span<const Box3> boxes);

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  /// Indices into the boxes that it was built from.
  [[nodiscard]] std::span<const Index> items(const Node& node) const {
    return std::span(items_).subspan(node.first, node.count);
  }

 private:
  std::vector<Node> nodes_;
  std::vector<Index> items_;
};

}  // namespace keyrail
