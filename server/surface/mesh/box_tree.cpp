#include "surface/mesh/box_tree.hpp"

#include <algorithm>

namespace keyrail {

BoxTree::BoxTree(std::span<const Box3> boxes) {
  constexpr Index kLeafSize = 8;
  struct Item {
    Vec3 centre;
    Index index;
  };
  std::vector<Item> items;
  items.reserve(boxes.size());
  for (Index i = 0; i < boxes.size(); ++i) items.push_back({boxes[i].centre(), i});

  nodes_.push_back({{}, 0, static_cast<Index>(boxes.size())});
  for (std::size_t at = 0; at < nodes_.size(); ++at) {
    const Node node = nodes_[at];
    if (node.count <= kLeafSize) continue;
    const std::span<Item> own = std::span(items).subspan(node.first, node.count);
    Box3 spread;
    for (const Item& item : own) spread.add(item.centre);
    const Index half = node.count / 2;
    std::ranges::nth_element(
        own, own.begin() + half, {},
        [axis = largest_axis(spread.size())](const Item& item) { return item.centre[axis]; });
    nodes_[at].children = static_cast<Index>(nodes_.size());
    nodes_.push_back({{}, node.first, half});
    nodes_.push_back({{}, node.first + half, node.count - half});
  }

  items_.reserve(items.size());
  for (const Item& item : items) items_.push_back(item.index);
  for (std::size_t at = nodes_.size(); at-- > 0;) {
    Node& node = nodes_[at];
    if (node.children == 0) {
      for (const Index item : this->items(node)) node.box.add(boxes[item]);
    } else {
      node.box = nodes_[node.children].box;
      node.box.add(nodes_[node.children + 1].box);
    }
  }
}

}  // namespace keyrail
