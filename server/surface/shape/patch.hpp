#pragma once

#include <array>
#include <vector>

#include "curve/math/bspline.hpp"
#include "surface/shape/net.hpp"

namespace keyrail {

/// coefficients[i][j]. Rows may differ in length, and missing entries count as 0.
using Coefficients = std::vector<std::vector<double>>;

/// A map from the unit square into space, as a grid of Bezier nets. Bezier, NURBS and polynomial surfaces
/// all compile to it, so that one evaluator, one mesher and one search serve them all.
class Patch {
 public:
  explicit Patch(Net net);
  /// A NURBS surface. `points` goes row by row, with `columns` in each.
  Patch(const KnotVector& u, const KnotVector& v, std::size_t columns, std::span<const Weighted> points);
  /// From the coefficients of u^i v^j in x, y and z. No power may exceed kHighestBezierDegree.
  explicit Patch(const std::array<Coefficients, 3>& powers);

  /// Row by row.
  [[nodiscard]] const std::vector<Net>& nets() const { return nets_; }
  /// Where its nets start and end: rising from 0 to 1.
  [[nodiscard]] const std::vector<double>& breaks(UvAxis along) const {
    return breaks_[static_cast<std::size_t>(along)];
  }
  [[nodiscard]] std::size_t spans(UvAxis along) const { return breaks(along).size() - 1; }

  [[nodiscard]] Vec3 position(Uv place) const;
  [[nodiscard]] SurfaceJet jet(Uv place) const;
  [[nodiscard]] SurfacePoint point(Uv place) const;

 private:
  struct Local {
    const Net& net;
    Uv place;
    Uv size;
  };
  [[nodiscard]] Local locate(Uv place) const;

  std::array<std::vector<double>, 2> breaks_{{{0, 1}, {0, 1}}};
  std::vector<Net> nets_;
};

/// The box around all of the patches' control points.
Box3 box_of(std::span<const Patch> patches);

/// The distance within which two points count as one, for patches in this box.
inline double weld_distance(const Box3& box) {
  constexpr double kRelativeTolerance = 1e-9;
  constexpr double kLeast = 1e-140;  // Below this, the squares in a length underflow.
  return std::max({kRelativeTolerance * box.diagonal(), box.rounding(), kLeast});
}

}  // namespace keyrail
