#include "surface/surface.hpp"

#include <utility>

#include "curve/base/error.hpp"
#include "surface/shape/tessellate.hpp"

namespace keyrail {
namespace {

/// A mesh close enough to a subdivision surface to stand in for it.
Meshed limit_of(const std::shared_ptr<const Mesh>& cage, Scheme scheme, double size) {
  constexpr double kRelativeTolerance = 1e-4;
  constexpr MeshBudget kBudget{8'000'000};
  try {
    return subdivide_towards(cage, scheme, kRelativeTolerance * size, kBudget);
  } catch (const TooMuch&) {
    throw TooMuch("The mesh has too many faces to subdivide for clearance. Store it with the scheme none.");
  }
}

}  // namespace

Surface::Surface(std::vector<Patch> patches) : patches_(std::move(patches)) {
  for (const Patch& patch : patches_) {
    bytes_ += sizeof patch +
              patch.nets().size() * (sizeof(Net) + patch.nets().front().points().size() * sizeof(Weighted));
  }
}

Surface::Surface(Implicit implicit) : implicit_(std::move(implicit)) {
  bytes_ += implicit_->terms().size() * sizeof(Term);
}

Surface::Surface(Mesh polygons, Scheme scheme) : scheme_(scheme) {
  polygons.average_normals();
  polygons_ = std::make_shared<const Mesh>(std::move(polygons));
  // Building the tree takes about as long as reading the faces did. Doing it now keeps the first report
  // quick.
  if (scheme == Scheme::none) {
    std::ignore = parts();
  } else {
    bytes_ += polygons_->bytes();
  }
}

std::size_t Surface::bytes() const { return bytes_ + (parts_.ready() ? parts().tree.bytes() : 0); }

const Surface::Parts& Surface::parts() const {
  return parts_.get([&] {
    if (!polygons_) return std::make_unique<Parts>(Parts{PartTree(patches_)});
    const Meshed meshed =
        scheme_ == Scheme::none ? Meshed{polygons_} : limit_of(polygons_, scheme_, extent().diagonal());
    return std::make_unique<Parts>(Parts{PartTree(meshed.mesh), meshed.max_error.value_or(0)});
  });
}

const Box3& Surface::extent() const {
  return extent_.get([&] {
    if (polygons_) return std::make_unique<Box3>(Box3::around(polygons_->vertices));
    const RegionPtr root = implicit_ ? region_of(*implicit_) : parts().tree.root();
    return std::make_unique<Box3>(root ? extent_of(*root) : Box3{});
  });
}

Obstacle Surface::obstacle() const {
  if (implicit_) {
    if (extent().is_empty()) return {};
    return {region_of(*implicit_), extent().diagonal()};
  }
  RegionPtr root = parts().tree.root();
  const double size = root->box().diagonal();
  return {std::move(root), size, parts().max_error};
}

Meshed Surface::mesh(const Fineness& fineness, MeshBudget budget, std::optional<Scheme> scheme) const {
  if (polygons_) return mesh_polygons(fineness, budget, scheme.value_or(scheme_));
  return implicit_ ? mesh_implicit(fineness, budget) : tessellate(patches_, fineness, budget);
}

Meshed Surface::mesh_polygons(const Fineness& fineness, MeshBudget budget, Scheme scheme) const {
  if (scheme == Scheme::none || (!fineness.tolerance && fineness.levels.value_or(0) == 0)) {
    budget.check(static_cast<double>(polygons_->vertices.size()),
                 static_cast<double>(polygons_->corners.size()));
    return {polygons_, fineness.tolerance ? std::optional(0.0) : std::nullopt};
  }
  if (!fineness.tolerance) return subdivide(polygons_, scheme, *fineness.levels, budget);
  return subdivide_within(polygons_, scheme, *fineness.tolerance, budget);
}

Meshed Surface::mesh_implicit(const Fineness& fineness, MeshBudget budget) const {
  const Box3& bounds = implicit_->bounds();
  if (fineness.resolution)
    return {std::make_shared<const Mesh>(march(*implicit_, bounds, *fineness.resolution, budget))};
  // The grid is fitted round the surface, so that a surface much smaller or thinner than its bounds is not
  // missed.
  constexpr double kMargin = 0.05;
  constexpr double kLeastMargin = 1e-6;
  Box3 box = bounds;
  if (!extent().is_empty()) {
    const Vec3 margin = kMargin * extent().size() + kLeastMargin * bounds.size();
    box = {glm::max(bounds.min, extent().min - margin), glm::min(bounds.max, extent().max + margin)};
  }
  if (fineness.tolerance) return march_within(*implicit_, box, *fineness.tolerance, budget);
  return {std::make_shared<const Mesh>(march(*implicit_, box, kDefaultImplicitResolution, budget))};
}

}  // namespace keyrail
