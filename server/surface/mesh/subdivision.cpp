#include "surface/mesh/subdivision.hpp"

#include <opensubdiv/far/primvarRefiner.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <algorithm>
#include <utility>

#include "surface/mesh/topology.hpp"

namespace keyrail {
namespace {

namespace far = OpenSubdiv::Far;
namespace sdc = OpenSubdiv::Sdc;

/// A point, with the operations that OpenSubdiv calls.
struct Blend {
  Vec3 point{0};

  // NOLINTBEGIN(readability-identifier-naming)
  void Clear() { point = Vec3(0); }
  void AddWithWeight(const Blend& other, double weight) { point += weight * other.point; }
  // NOLINTEND(readability-identifier-naming)
};

/// The size of a mesh, from which the size of its next level can be computed.
struct Counts {
  double vertices;
  double edges;
  double faces;
  double corners;

  [[nodiscard]] Counts refined(Scheme scheme) const {
    if (scheme == Scheme::loop) return {vertices + edges, 2 * edges + corners, 4 * faces, 4 * corners};
    return {vertices + edges + faces, 2 * edges + corners, corners, 4 * corners};
  }
};

Counts checked_counts(const std::shared_ptr<const Mesh>& cage, Scheme scheme) {
  const Topology topology(cage);
  topology.require_manifold("Subdivision");
  for (Index face = 0; scheme == Scheme::loop && face < cage->faces(); ++face) {
    if (cage->face(face).size() == 3) continue;
    throw Unanswerable("not_triangles", "Loop subdivision needs triangles, but face " + std::to_string(face) +
                                            " has more corners. Use catmull-clark.");
  }
  std::vector<std::size_t> uses(cage->vertices.size());
  for (const Index vertex : cage->corners) {
    if (++uses[vertex] <= kMostCorners) continue;
    throw Unanswerable("too_much", "Vertex " + std::to_string(vertex) + " has more than " +
                                       std::to_string(kMostCorners) +
                                       " faces, too many to subdivide. Split it.");
  }
  return {static_cast<double>(cage->vertices.size()), static_cast<double>(topology.edges()),
          static_cast<double>(cage->faces()), static_cast<double>(cage->corners.size())};
}

std::unique_ptr<far::TopologyRefiner> refiner_of(const Mesh& mesh, Scheme scheme) {
  std::vector<int> sizes(mesh.faces());
  for (std::size_t face = 0; face < sizes.size(); ++face)
    sizes[face] = static_cast<int>(mesh.face(face).size());
  const std::vector<int> corners(mesh.corners.begin(), mesh.corners.end());
  far::TopologyDescriptor descriptor;
  descriptor.numVertices = static_cast<int>(mesh.vertices.size());
  descriptor.numFaces = static_cast<int>(sizes.size());
  descriptor.numVertsPerFace = sizes.data();
  descriptor.vertIndicesPerFace = corners.data();

  sdc::Options rules;
  rules.SetVtxBoundaryInterpolation(sdc::Options::VTX_BOUNDARY_EDGE_ONLY);
  using Factory = far::TopologyRefinerFactory<far::TopologyDescriptor>;
  const Factory::Options options(scheme == Scheme::loop ? sdc::SCHEME_LOOP : sdc::SCHEME_CATMARK, rules);
  std::unique_ptr<far::TopologyRefiner> refiner(Factory::Create(descriptor, options));
  if (!refiner) throw std::logic_error("OpenSubdiv refused a mesh that was checked.");
  return refiner;
}

/// What the last level is needed for. Measuring the error needs its full topology, which takes most of the
/// memory.
enum class Purpose : std::uint8_t { mesh, error };

/// A mesh refined to a level.
class Refinement {
 public:
  Refinement(const Mesh& cage, Scheme scheme, int levels, Purpose purpose)
      : refiner_(refiner_of(cage, scheme)), levels_(levels) {
    far::TopologyRefiner::UniformOptions options(levels);
    options.fullTopologyInLastLevel = purpose == Purpose::error;
    refiner_->RefineUniform(options);
    const far::PrimvarRefinerReal<double> primvars(*refiner_);
    for (const Vec3& vertex : cage.vertices) points_.push_back({vertex});
    for (int level = 1; level <= levels; ++level) {
      parents_ = std::exchange(points_, std::vector<Blend>(refiner_->GetLevel(level).GetNumVertices()));
      primvars.Interpolate(level, parents_, points_);
    }
  }

  [[nodiscard]] std::shared_ptr<const Mesh> mesh() const {
    auto mesh = std::make_shared<Mesh>();
    mesh->vertices.reserve(points_.size());
    for (const Blend& blend : points_) mesh->vertices.push_back(blend.point);
    const far::TopologyLevel& level = refiner_->GetLevel(levels_);
    mesh->corners.reserve(level.GetNumFaceVertices());
    for (int face = 0; face < level.GetNumFaces(); ++face) {
      for (const int vertex : level.GetFaceVertices(face)) mesh->corners.push_back(vertex);
      mesh->starts.push_back(static_cast<Index>(mesh->corners.size()));
    }
    mesh->average_normals();
    return mesh;
  }

  /// How far the level before the last is from the limit surface.
  [[nodiscard]] double error_of_parent() const {
    std::vector<Blend> flat(points_.size());
    std::vector<Blend> limits(points_.size());
    std::vector<Blend> along(points_.size());
    std::vector<Blend> across(points_.size());
    const far::PrimvarRefinerReal<double> primvars(*refiner_);
    primvars.InterpolateVarying(levels_, parents_, flat);
    primvars.Limit(points_, limits, along, across);
    const far::TopologyLevel& level = refiner_->GetLevel(levels_);
    const auto error_at = [&](int child, const Vec3& point) {
      // Away from boundaries, only the offset along the normal is an error.
      const Vec3 offset = limits[child].point - point;
      const Vec3 normal = unit_or_zero(glm::cross(along[child].point, across[child].point));
      const bool is_inside =
          normal != Vec3(0) && !level.IsVertexNonManifold(child) && !level.IsVertexBoundary(child);
      return is_inside ? std::abs(glm::dot(offset, normal)) : glm::length(offset);
    };
    double error = 0;
    for (int i = 0; i < level.GetNumVertices(); ++i) error = std::max(error, error_at(i, flat[i].point));
    // A face that is not flat may be drawn along any of its diagonals.
    const far::TopologyLevel& parent = refiner_->GetLevel(levels_ - 1);
    for (int face = 0; face < parent.GetNumFaces(); ++face) {
      const far::ConstIndexArray ring = parent.GetFaceVertices(face);
      for (int k = 0; ring.size() > 3 && k < ring.size(); ++k) {
        const Vec3 middle = (parents_[ring[k]].point + parents_[ring[(k + 2) % ring.size()]].point) / 2.0;
        error = std::max(error, error_at(parent.GetFaceChildVertex(face), middle));
      }
    }
    constexpr double kBetweenSamples = 1.25;
    return kBetweenSamples * error;
  }

 private:
  std::unique_ptr<far::TopologyRefiner> refiner_;
  int levels_;
  std::vector<Blend> parents_;
  std::vector<Blend> points_;
};

enum class Shortfall : std::uint8_t { accept, refuse };

Meshed approach_limit(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                      MeshBudget budget, Shortfall shortfall) {
  Counts counts = checked_counts(cage, scheme).refined(scheme);
  budget.check(counts.vertices, counts.corners);
  for (std::shared_ptr<const Mesh> mesh = cage;;) {
    const Refinement next(*mesh, scheme, 1, Purpose::error);
    const double error = next.error_of_parent();
    if (error <= tolerance) return {mesh, error};
    counts = counts.refined(scheme);
    if (shortfall == Shortfall::refuse) {
      // The error falls about as fast as the mesh grows, which predicts the final size. Refuse early if that
      // is over the budget even when divided by this margin.
      constexpr double kPredictionMargin = 16;
      const double growth = std::max(1.0, error / tolerance / kPredictionMargin);
      budget.check(growth * counts.vertices, growth * counts.corners);
    }
    if (!budget.allows(counts.vertices, counts.corners)) return {mesh, error};
    mesh = next.mesh();
  }
}

}  // namespace

Meshed subdivide(const std::shared_ptr<const Mesh>& cage, Scheme scheme, std::size_t levels,
                 MeshBudget budget) {
  Counts counts = checked_counts(cage, scheme);
  for (std::size_t level = 0; level < levels; ++level) {
    counts = counts.refined(scheme);
    budget.check(counts.vertices, counts.corners);
  }
  return {Refinement(*cage, scheme, static_cast<int>(levels), Purpose::mesh).mesh()};
}

Meshed subdivide_towards(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                         MeshBudget budget) {
  return approach_limit(cage, scheme, tolerance, budget, Shortfall::accept);
}

Meshed subdivide_within(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double tolerance,
                        MeshBudget budget) {
  return approach_limit(cage, scheme, tolerance, budget, Shortfall::refuse);
}

}  // namespace keyrail
