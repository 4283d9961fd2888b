#pragma once

#include <optional>
#include <stdexcept>
#include <vector>

#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// Thrown when an operation does not apply to this surface. what() names the cause and the cure.
class Unanswerable : public std::runtime_error {
 public:
  Unanswerable(const char* code, const std::string& detail) : std::runtime_error(detail), code_(code) {}
  [[nodiscard]] const char* code() const { return code_; }

 private:
  const char* code_;
};

/// An edge with the face on each side, and the edges before and after it round each face (Baumgart 1975). On
/// a boundary, the three `right_` members are kNoIndex.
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

/// The half-edges of any mesh. Half-edge h leaves the vertex `corners[h]`, and has its face on its left. The
/// half-edges of one edge are linked in a ring, so that neighbours can be found even if the mesh is not a
/// manifold.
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

  // These three return indices in ascending order.
  [[nodiscard]] std::vector<Index> faces_beside(Index face) const;
  [[nodiscard]] std::vector<Index> faces_round(Index vertex) const;
  [[nodiscard]] std::vector<Index> vertices_round(Index vertex) const;

  /// A half-edge on an edge with more than two faces.
  [[nodiscard]] std::optional<Index> crowded_edge() const { return crowded_; }
  /// A half-edge that runs the same way as its twin, which means that their faces disagree about which side
  /// is outside.
  [[nodiscard]] std::optional<Index> flipped_edge() const { return flipped_; }
  /// A vertex where fans of faces meet that share no edge there.
  [[nodiscard]] std::optional<Index> pinched_vertex() const { return pinched_; }
  [[nodiscard]] bool is_manifold() const { return !crowded_ && !pinched_; }

  /// Throws Unanswerable, naming the edge, if any is crowded or flipped. `need` starts the message with the
  /// operation's name, such as "Subdivision".
  void require_manifold(const std::string& need) const;

 private:
  void link_edges();
  void add_edge(std::span<const Index> halves);
  [[nodiscard]] std::optional<Index> find_pinch() const;

  std::shared_ptr<const Mesh> mesh_;
  // For each half-edge.
  std::vector<Index> faces_;
  std::vector<Index> edges_;
  std::vector<Index> rings_;     ///< The next half-edge on the same edge.
  std::vector<Index> siblings_;  ///< The next half-edge that leaves the same vertex, or kNoIndex.

  std::vector<Index> firsts_;   ///< A half-edge for each edge.
  std::vector<Index> leaving_;  ///< For each vertex, the first half-edge that leaves it.
  std::size_t boundary_edges_ = 0;
  std::optional<Index> crowded_;
  std::optional<Index> flipped_;
  std::optional<Index> pinched_;
};

}  // namespace keyrail
