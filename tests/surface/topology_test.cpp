#include <gmock/gmock.h>

#include "surface/shapes.hpp"

namespace keyrail::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Topology topology_of(Mesh mesh) { return Topology(std::make_shared<const Mesh>(std::move(mesh))); }

void expect_half_edge_invariants(const Topology& topology) {
  for (Index half = 0; half < topology.half_edges(); ++half) {
    ASSERT_EQ(topology.previous(topology.next(half)), half);
    ASSERT_EQ(topology.face(topology.next(half)), topology.face(half));
    const Index twin = topology.twin(half);
    if (twin == kNoIndex) continue;
    ASSERT_EQ(topology.twin(twin), half);
    ASSERT_EQ(topology.origin(twin), topology.target(half));
    ASSERT_EQ(topology.edge(twin), topology.edge(half));
    ASSERT_NE(topology.face(twin), topology.face(half));
  }
  EXPECT_EQ(2 * topology.edges(), topology.half_edges() + topology.boundary_edges());
}

/// Following the wings from any edge goes once round its left face.
void expect_wings_close(const Topology& topology) {
  for (Index first = 0; first < topology.edges(); ++first) {
    const Index face = topology.winged_edge(first).left_face;
    Index edge = first;
    for (const Index vertex [[maybe_unused]] : topology.mesh().face(face)) {
      const WingedEdge wings = topology.winged_edge(edge);
      ASSERT_THAT((std::array{wings.left_face, wings.right_face}), testing::Contains(face));
      const Index next = wings.left_face == face ? wings.left_next : wings.right_next;
      const WingedEdge after = topology.winged_edge(next);
      ASSERT_EQ(after.left_face == face ? after.left_previous : after.right_previous, edge);
      edge = next;
    }
    ASSERT_EQ(edge, first);
  }
}

Mesh without_first_face(const Mesh& mesh) {
  Mesh open{mesh.vertices};
  for (std::size_t face = 1; face < mesh.faces(); ++face) open.add_face(mesh.face(face));
  return open;
}

TEST(Topology, InvariantsAndEulersFormulaSurviveSubdivision) {
  Dice dice(6);
  std::vector<std::pair<Mesh, int>> cases{{cube(), 2}, {tetrahedron(), 2}, {without_first_face(cube()), 1}};
  for (int round = 0; round < 2; ++round) {
    const auto rings = static_cast<Index>(dice.count(3, 7));
    cases.emplace_back(torus(rings, dice.count(3, 7)), 0);
    cases.emplace_back(without_first_face(cases.back().first), -1);
  }
  for (const auto& [cage, euler] : cases) {
    for (const Scheme scheme : {Scheme::catmull_clark, Scheme::loop}) {
      const Surface surface(scheme == Scheme::loop ? as_triangles(cage) : cage, scheme);
      for (std::size_t levels = 0; levels <= 2; ++levels) {
        const Topology topology(surface.mesh({.levels = levels}, kRoomy).mesh);
        EXPECT_TRUE(topology.is_manifold());
        EXPECT_EQ(euler_number(topology), euler);
        expect_half_edge_invariants(topology);
        expect_wings_close(topology);
      }
    }
  }
}

TEST(Topology, FindsNeighbours) {
  const Topology topology = topology_of(without_first_face(cube()));
  EXPECT_THAT(topology.faces_beside(1), ElementsAre(0, 3, 4));
  EXPECT_THAT(topology.faces_round(0), ElementsAre(1, 3));
  EXPECT_THAT(topology.vertices_round(0), ElementsAre(1, 2, 4));
}

const std::vector<Vec3> kFivePoints{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, -1, 0}};

TEST(Topology, ThreeFacesOnAnEdgeAreNamedButStillNeighbours) {
  const Mesh fin = mesh_of(kFivePoints, {{0, 1, 2}, {1, 0, 3}, {1, 0, 4}});
  EXPECT_FALSE(topology_of(fin).is_manifold());
  EXPECT_THAT(topology_of(fin).faces_beside(0), ElementsAre(1, 2));
  EXPECT_THAT([&] { return Surface(fin, Scheme::loop).mesh({.levels = 1}, kRoomy); },
              ThrowsMessage<Unanswerable>(HasSubstr("edge from vertex 0 to vertex 1")));
}

TEST(Topology, FlippedFaceIsAManifoldThatCannotBeWalked) {
  const Topology topology = topology_of(mesh_of(kFivePoints, {{0, 1, 2}, {0, 1, 3}}));
  EXPECT_TRUE(topology.is_manifold());
  EXPECT_THAT([&] { topology.require_manifold("This"); },
              ThrowsMessage<Unanswerable>(HasSubstr("faces 0 and 1")));
}

TEST(Topology, BowTieIsNoManifold) {
  const Mesh tie = mesh_of(kFivePoints, {{1, 2, 0}, {1, 3, 4}});
  EXPECT_EQ(topology_of(tie).pinched_vertex(), 1);
  EXPECT_FALSE(topology_of(tie).is_manifold());
  EXPECT_EQ(Surface(tie, Scheme::loop).mesh({.levels = 1}, kRoomy).mesh->faces(), 8);
}

}  // namespace
}  // namespace keyrail::test
