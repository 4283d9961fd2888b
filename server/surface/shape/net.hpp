#pragma once

#include <glm/ext/vector_double4.hpp>
#include <utility>
#include <vector>

#include "surface/mesh/box.hpp"

namespace keyrail {

/// A point times its weight, and the weight.
using Weighted = glm::dvec4;

inline Weighted weighted(const Vec3& point, double weight = 1) { return {point * weight, weight}; }
inline Vec3 projected(const Weighted& point) { return Vec3(point) / point.w; }

/// The two parameters of a patch.
enum class UvAxis : std::uint8_t { u, v };

/// The parameters of a point on a patch. Both are in [0, 1].
struct Uv {
  double u = 0;
  double v = 0;
};

/// A point of a surface, with its derivatives.
struct SurfaceJet {
  Vec3 position;
  Vec3 du;
  Vec3 dv;
  Vec3 duu;
  Vec3 duv;
  Vec3 dvv;
};

struct SurfacePoint {
  Vec3 position;
  Vec3 normal;  ///< A unit vector along du x dv, or its limit from inside the patch.
};

/// The control net of a rational tensor-product Bezier patch. Its weights are positive, so the patch lies in
/// the convex hull of its points.
class Net {
 public:
  /// `points` has `columns` per row, and the row index goes with u. Each degree is from 1 to
  /// kHighestBezierDegree.
  Net(std::size_t columns, std::vector<Weighted> points) : columns_(columns), points_(std::move(points)) {}

  [[nodiscard]] std::size_t rows() const { return points_.size() / columns_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t degree(UvAxis along) const {
    return (along == UvAxis::u ? rows() : columns_) - 1;
  }
  [[nodiscard]] const std::vector<Weighted>& points() const { return points_; }
  [[nodiscard]] const Weighted& at(std::size_t i, std::size_t j) const { return points_[i * columns_ + j]; }
  [[nodiscard]] Box3 box() const;

  [[nodiscard]] Vec3 position(Uv place) const { return projected(sum(place)); }
  [[nodiscard]] SurfaceJet jet(Uv place) const;
  [[nodiscard]] SurfacePoint point(Uv place) const;

  /// The nets of the two halves, by de Casteljau's algorithm.
  [[nodiscard]] std::pair<Net, Net> halves(UvAxis along) const;
  /// The same patch, moved so that `origin` is at zero.
  [[nodiscard]] Net about(const Vec3& origin) const;
  /// The net of the derivative of the weighted points. Its degree may be 0, and its weights need not be
  /// positive, so it is not itself a patch.
  [[nodiscard]] Net derivative(UvAxis along) const;

 private:
  [[nodiscard]] Weighted sum(Uv place) const;
  [[nodiscard]] Vec3 limit_normal(Uv place, double noise) const;

  std::size_t columns_;
  std::vector<Weighted> points_;
};

}  // namespace keyrail
