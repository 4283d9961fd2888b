#include "surface/mesh/topology.hpp"

#include <algorithm>
#include <utility>

#include "surface/mesh/disjoint_sets.hpp"

namespace keyrail {
namespace {

std::vector<Index> distinct(std::vector<Index> indices) {
  std::ranges::sort(indices);
  indices.erase(std::ranges::unique(indices).begin(), indices.end());
  return indices;
}

}  // namespace

Topology::Topology(std::shared_ptr<const Mesh> mesh)
    : mesh_(std::move(mesh)),
      edges_(mesh_->corners.size()),
      rings_(edges_.size()),
      siblings_(edges_.size()),
      leaving_(mesh_->vertices.size(), kNoIndex) {
  faces_.reserve(edges_.size());
  for (Index face = 0; face < mesh_->faces(); ++face) faces_.resize(mesh_->starts[face + 1], face);
  for (auto half = static_cast<Index>(half_edges()); half-- > 0;) {
    siblings_[half] = std::exchange(leaving_[origin(half)], half);
  }
  link_edges();
  pinched_ = find_pinch();
}

void Topology::link_edges() {
  std::vector<std::pair<std::uint64_t, Index>> by_ends(half_edges());
  for (Index half = 0; half < half_edges(); ++half) {
    const std::uint64_t low = std::min(origin(half), target(half));
    by_ends[half] = {(low << 32U) | std::max(origin(half), target(half)), half};
  }
  std::ranges::sort(by_ends);
  std::vector<Index> halves;
  for (std::size_t i = 0; i < by_ends.size(); ++i) {
    halves.push_back(by_ends[i].second);
    if (i + 1 < by_ends.size() && by_ends[i + 1].first == by_ends[i].first) continue;
    add_edge(halves);
    halves.clear();
  }
}

void Topology::add_edge(std::span<const Index> halves) {
  for (std::size_t k = 0; k < halves.size(); ++k) {
    edges_[halves[k]] = static_cast<Index>(edges());
    rings_[halves[k]] = halves[(k + 1) % halves.size()];
  }
  firsts_.push_back(halves[0]);
  if (halves.size() == 1) ++boundary_edges_;
  if (halves.size() > 2 && !crowded_) crowded_ = halves[0];
  if (halves.size() == 2 && origin(halves[0]) == origin(halves[1]) && !flipped_) flipped_ = halves[0];
}

std::optional<Index> Topology::find_pinch() const {
  DisjointSets fans(half_edges());
  for (Index half = 0; half < half_edges(); ++half) {
    const Index other = rings_[half];
    const bool is_opposed = origin(other) != origin(half);
    fans.unite(half, is_opposed ? next(other) : other);
    fans.unite(next(half), is_opposed ? other : next(other));
  }
  for (Index half = 0; half < half_edges(); ++half) {
    if (fans.find(half) != fans.find(leaving_[origin(half)])) return origin(half);
  }
  return std::nullopt;
}

Index Topology::next(Index half) const {
  return half + 1 == mesh_->starts[face(half) + 1] ? mesh_->starts[face(half)] : half + 1;
}

Index Topology::previous(Index half) const {
  return (half == mesh_->starts[face(half)] ? mesh_->starts[face(half) + 1] : half) - 1;
}

WingedEdge Topology::winged_edge(Index edge) const {
  const Index left = firsts_[edge];
  WingedEdge wings{origin(left),           target(left),       face(left), kNoIndex,
                   edges_[previous(left)], edges_[next(left)], kNoIndex,   kNoIndex};
  if (const Index right = twin(left); right != kNoIndex) {
    wings.right_face = face(right);
    wings.right_previous = edges_[previous(right)];
    wings.right_next = edges_[next(right)];
  }
  return wings;
}

std::vector<Index> Topology::faces_beside(Index face) const {
  std::vector<Index> found;
  for (Index half = mesh_->starts[face]; half < mesh_->starts[face + 1]; ++half) {
    for (Index other = rings_[half]; other != half; other = rings_[other]) found.push_back(faces_[other]);
  }
  return distinct(std::move(found));
}

std::vector<Index> Topology::faces_round(Index vertex) const {
  std::vector<Index> found;
  for (Index half = leaving_[vertex]; half != kNoIndex; half = siblings_[half]) found.push_back(face(half));
  return found;
}

std::vector<Index> Topology::vertices_round(Index vertex) const {
  std::vector<Index> found;
  for (Index half = leaving_[vertex]; half != kNoIndex; half = siblings_[half]) {
    found.insert(found.end(), {target(half), origin(previous(half))});
  }
  return distinct(std::move(found));
}

void Topology::require_manifold(const std::string& need) const {
  if (!crowded_ && !flipped_) return;
  const Index half = crowded_ ? *crowded_ : *flipped_;
  const auto face_of = [&](Index on) { return std::to_string(face(on)); };
  const std::string opening = need + " needs a manifold, but the edge from vertex " +
                              std::to_string(origin(half)) + " to vertex " + std::to_string(target(half));
  throw Unanswerable("not_manifold",
                     crowded_ ? opening + " has more than two faces, among them " + face_of(half) + ", " +
                                    face_of(rings_[half]) + " and " + face_of(rings_[rings_[half]]) +
                                    ". Remove a face, or give it vertices of its own."
                              : opening + " runs the same way in faces " + face_of(half) + " and " +
                                    face_of(rings_[half]) + ". Reverse one of them.");
}

}  // namespace keyrail
