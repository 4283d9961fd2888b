#include "surface/shape/net.hpp"

#include <array>

#include "curve/base/work_watch.hpp"
#include "curve/math/bspline.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

using Weights = std::array<double, kHighestBezierDegree + 1>;

/// The Bernstein polynomials of a degree at `t`. Each is a product of positive numbers, so none loses digits.
void bernstein(std::size_t degree, double t, Weights& out) {
  double factor = 1;
  for (std::size_t k = 0; k <= degree; ++k) {
    out[k] = factor;
    factor *= t * static_cast<double>(degree - k) / static_cast<double>(k + 1);
  }
  factor = 1;
  for (std::size_t k = degree + 1; k-- > 0; factor *= 1 - t) out[k] *= factor;
}

/// Given some derivative of the Bernstein polynomials of degree - 1, computes the next higher derivative of
/// those of `degree`.
void differentiate(std::size_t degree, Weights& weights) {
  weights[degree] = 0;
  for (std::size_t k = degree + 1; k-- > 0;) {
    weights[k] = static_cast<double>(degree) * ((k > 0 ? weights[k - 1] : 0) - weights[k]);
  }
}

/// The Bernstein polynomials and their first two derivatives.
std::array<Weights, 3> bernstein_jet(std::size_t degree, double t) {
  std::array<Weights, 3> jet;
  jet[2][0] = jet[2][1] = 0;
  for (std::size_t order = 0; order < jet.size() && order <= degree; ++order) {
    bernstein(degree - order, t, jet[order]);
    for (std::size_t step = order; step-- > 0;) differentiate(degree - step, jet[order]);
  }
  return jet;
}

}  // namespace

Box3 Net::box() const {
  Box3 box;
  for (const Weighted& point : points_) box.add(projected(point));
  return box;
}

Weighted Net::sum(Uv place) const {
  Weights by_u;
  Weights by_v;
  bernstein(rows() - 1, place.u, by_u);
  bernstein(columns_ - 1, place.v, by_v);
  Weighted total(0);
  for (std::size_t i = 0; i < rows(); ++i) {
    for (std::size_t j = 0; j < columns_; ++j) total += by_u[i] * by_v[j] * at(i, j);
  }
  return total;
}

SurfaceJet Net::jet(Uv place) const {
  WorkWatch::step();
  const std::array<Weights, 3> by_u = bernstein_jet(rows() - 1, place.u);
  const std::array<Weights, 3> by_v = bernstein_jet(columns_ - 1, place.v);
  // Summing offsets from a corner keeps precision when the patch is far from the origin.
  const Vec3 origin = projected(at(place.u < 1 ? 0 : rows() - 1, place.v < 1 ? 0 : columns_ - 1));
  std::array<std::array<Weighted, 3>, 3> sums{};
  for (std::size_t i = 0; i < rows(); ++i) {
    std::array<Weighted, 3> row{};
    for (std::size_t j = 0; j < columns_; ++j) {
      const Weighted point = at(i, j) - Weighted(origin * at(i, j).w, 0);
      for (std::size_t b = 0; b < 3; ++b) row[b] += by_v[b][j] * point;
    }
    for (std::size_t a = 0; a < 3; ++a) {
      for (std::size_t b = 0; a + b < 3; ++b) sums[a][b] += by_u[a][i] * row[b];
    }
  }
  const Vec3 here = projected(sums[0][0]);
  const auto quotient = [&](const Weighted& top, const Vec3& known) {
    return (Vec3(top) - top.w * here - known) / sums[0][0].w;
  };
  const Vec3 du = quotient(sums[1][0], Vec3(0));
  const Vec3 dv = quotient(sums[0][1], Vec3(0));
  return {origin + here,
          du,
          dv,
          quotient(sums[2][0], 2 * sums[1][0].w * du),
          quotient(sums[1][1], sums[1][0].w * dv + sums[0][1].w * du),
          quotient(sums[0][2], 2 * sums[0][1].w * dv)};
}

SurfacePoint Net::point(Uv place) const {
  const SurfaceJet here = jet(place);
  const double reach = glm::length(here.du) + glm::length(here.dv);
  const double noise = kRoundingShare * static_cast<double>(rows() + columns_) *
                       (glm::length(here.position) + glm::length(projected(points_.front())) +
                        glm::length(projected(points_.back())) + reach);
  const Vec3 normal = glm::cross(here.du, here.dv);
  return {here.position,
          unit_normal(glm::length(normal) > noise * reach ? normal : limit_normal(place, noise))};
}

/// Expands du x dv as a power series along a line into the patch. Its first term that is not zero is the
/// limit.
Vec3 Net::limit_normal(Uv place, double noise) const {
  constexpr std::size_t kTerms = 6;
  const Uv inward{place.u < 0.5 ? 0.5 : -0.5, place.v < 0.5 ? 0.5 : -0.5};
  std::array<Weighted, kTerms> value{};
  std::array<Weighted, kTerms> by_u{};
  std::array<Weighted, kTerms> by_v{};
  const double weight = sum(place).w;
  Net row = about(position(place));
  double row_factor = 1 / weight;
  for (std::size_t a = 0; a <= kTerms; ++a, row = row.derivative(UvAxis::u)) {
    Net partial = row;
    double factor = row_factor;
    for (std::size_t b = 0; a + b <= kTerms; ++b, partial = partial.derivative(UvAxis::v)) {
      const Weighted term = factor * partial.sum(place);
      if (a + b < kTerms) value[a + b] += term;
      if (a > 0) by_u[a + b - 1] += term * (static_cast<double>(a) / inward.u);
      if (b > 0) by_v[a + b - 1] += term * (static_cast<double>(b) / inward.v);
      factor *= inward.v / static_cast<double>(b + 1);
    }
    row_factor *= inward.u / static_cast<double>(a + 1);
  }

  std::array<Vec3, kTerms> du{};
  std::array<Vec3, kTerms> dv{};
  double reach = 0;
  for (std::size_t k = 0; k < kTerms; ++k) {
    for (std::size_t i = 0; i <= k; ++i) {
      du[k] += Vec3(by_u[i]) * value[k - i].w - Vec3(value[k - i]) * by_u[i].w;
      dv[k] += Vec3(by_v[i]) * value[k - i].w - Vec3(value[k - i]) * by_v[i].w;
    }
    reach += glm::length(du[k]) + glm::length(dv[k]);
    Vec3 normal(0);
    for (std::size_t i = 0; i <= k; ++i) normal += glm::cross(du[i], dv[k - i]);
    if (glm::length(normal) > noise * reach) return normal;
  }
  const SurfaceJet inside = jet({place.u + inward.u / 2, place.v + inward.v / 2});
  return glm::cross(inside.du, inside.dv);
}

std::pair<Net, Net> Net::halves(UvAxis along) const {
  const bool is_u = along == UvAxis::u;
  const std::size_t step = is_u ? columns_ : 1;
  const std::size_t last = degree(along);
  Net low = *this;
  Net high = *this;
  for (std::size_t line = 0; line < (is_u ? columns_ : rows()); ++line) {
    const std::size_t first = is_u ? line : line * columns_;
    for (std::size_t level = 1; level <= last; ++level) {
      for (std::size_t k = first; k <= first + (last - level) * step; k += step) {
        high.points_[k] = (high.points_[k] + high.points_[k + step]) / 2.0;
      }
      low.points_[first + level * step] = high.points_[first];
    }
  }
  return {std::move(low), std::move(high)};
}

Net Net::about(const Vec3& origin) const {
  Net moved = *this;
  for (Weighted& point : moved.points_) point -= Weighted(origin * point.w, 0);
  return moved;
}

Net Net::derivative(UvAxis along) const {
  if (degree(along) == 0) return {1, {Weighted(0)}};
  const std::size_t down = along == UvAxis::u ? 1 : 0;
  const std::size_t across = 1 - down;
  std::vector<Weighted> differences;
  differences.reserve(points_.size());
  for (std::size_t i = 0; i + down < rows(); ++i) {
    for (std::size_t j = 0; j + across < columns_; ++j) {
      differences.push_back(static_cast<double>(degree(along)) * (at(i + down, j + across) - at(i, j)));
    }
  }
  return {columns_ - across, std::move(differences)};
}

}  // namespace keyrail
