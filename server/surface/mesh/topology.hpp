#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// A question that this surface cannot answer. what() names the cause and the cure.
class Unanswerable : public std::runtime_error {
 public:
  Unanswerable(const char* code, const std::string& detail) : std::runtime_error(detail), code_(code) {}
  [[nodiscard]] const char* code() const { return code_; }

 private:
  const char* code_;
};

/// An edge with the faces to either side, and the edges before and after it round each (Baumgart 1975).
/// On a boundary, all that is to the right is kNoIndex.
struct WingedEdge {
  Index start;
  Index end;
  Index left_face;
  Index right_face;
  Index left_previous;
  Index left_next;
  Index right_previous;
  Index right_next;
};

/// The half-edges of any mesh. Half-edge h leaves the vertex `corners[h]` and has its face to the left.
/// Those on one edge form a ring, so that neighbours can be found on a mesh that is no manifold.
class Topology {
 public:
  explicit Topology(std::shared_ptr<const Mesh> mesh);

  [[nodiscard]] const Mesh& mesh() const { return *mesh_; }
  [[nodiscard]] std::size_t half_edges() const { return faces_.size(); }
  [[nodiscard]] std::size_t edges() const { return firsts_.size(); }
  [[nodiscard]] std::size_t boundary_edges() const { return boundary_edges_; }

  [[nodiscard]] Index origin(Index half) const { return mesh_->corners[half]; }
  [[nodiscard]] Index target(Index half) const { return origin(next(half)); }
  [[nodiscard]] Index face(Index half) const { return faces_[half]; }
  [[nodiscard]] Index edge(Index half) const { return edges_[half]; }
  [[nodiscard]] Index next(Index half) const;
  [[nodiscard]] Index previous(Index half) const;
  /// kNoIndex on a boundary. Like winged_edge, it has a meaning only if require_manifold passes.
  [[nodiscard]] Index twin(Index half) const { return rings_[half] == half ? kNoIndex : rings_[half]; }
  [[nodiscard]] WingedEdge winged_edge(Index edge) const;
  /// A half-edge that leaves a vertex, or kNoIndex if no face uses it.
  [[nodiscard]] Index leaving(Index vertex) const { return leaving_[vertex]; }

  // Each in rising order.
  [[nodiscard]] std::vector<Index> faces_beside(Index face) const;
  [[nodiscard]] std::vector<Index> faces_round(Index vertex) const;
  [[nodiscard]] std::vector<Index> vertices_round(Index vertex) const;

  /// A half-edge on an edge with more than two faces.
  [[nodiscard]] std::optional<Index> crowded_edge() const { return crowded_; }
  /// A half-edge whose one neighbour runs the same way, so that their faces disagree on what is outside.
  [[nodiscard]] std::optional<Index> flipped_edge() const { return flipped_; }
  /// A vertex where fans of faces meet that share no edge there.
  [[nodiscard]] std::optional<Index> pinched_vertex() const { return pinched_; }
  [[nodiscard]] bool is_manifold() const { return !crowded_ && !pinched_; }

  /// Throws Unanswerable, naming the edge, if one is crowded or flipped. `need` is as in "Subdivision".
  void require_manifold(const std::string& need) const;

 private:
  void link_edges();
  void add_edge(std::span<const Index> halves);
  [[nodiscard]] std::optional<Index> find_pinch() const;

  std::shared_ptr<const Mesh> mesh_;
  // For each half-edge.
  std::vector<Index> faces_;
  std::vector<Index> edges_;
  std::vector<Index> rings_;     ///< The next on its edge.
  std::vector<Index> siblings_;  ///< The next that leaves its vertex, or kNoIndex.

  std::vector<Index> firsts_;   ///< A half-edge for each edge.
  std::vector<Index> leaving_;  ///< The first of each vertex's siblings.
  std::size_t boundary_edges_ = 0;
  std::optional<Index> crowded_;
  std::optional<Index> flipped_;
  std::optional<Index> pinched_;
};

}  // namespace keyrail
