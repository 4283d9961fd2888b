#include "surface/shape/patch.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {
namespace {

constexpr std::size_t kWidth = 4;

std::vector<double> breaks_of(const KnotVector& knots) {
  std::vector<double> breaks;
  for (std::size_t span = 0; span <= knots.spans(); ++span) breaks.push_back(knots.share(span));
  return breaks;
}

/// Turns the coefficients of powers, which stand `step` apart, into Bezier points.
void to_bezier(std::span<Weighted> line, std::size_t step, std::size_t degree) {
  double binomial = 1;
  for (std::size_t k = 1; k <= degree; ++k) {
    binomial = binomial * static_cast<double>(degree - k + 1) / static_cast<double>(k);
    line[k * step] /= binomial;
  }
  for (std::size_t level = 1; level <= degree; ++level) {
    for (std::size_t k = degree; k >= level; --k) line[k * step] += line[(k - 1) * step];
  }
}

Net net_of(const std::array<Coefficients, 3>& powers) {
  std::size_t rows = 2;
  std::size_t columns = 2;
  for (const Coefficients& grid : powers) {
    rows = std::max(rows, grid.size());
    for (const std::vector<double>& row : grid) columns = std::max(columns, row.size());
  }
  std::vector<Weighted> points(rows * columns, Weighted(0));
  points.front().w = 1;
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < powers[axis].size(); ++i) {
      for (std::size_t j = 0; j < powers[axis][i].size(); ++j)
        points[i * columns + j][axis] = powers[axis][i][j];
    }
  }
  for (std::size_t i = 0; i < rows; ++i) to_bezier(std::span(points).subspan(i * columns), 1, columns - 1);
  for (std::size_t j = 0; j < columns; ++j) to_bezier(std::span(points).subspan(j), columns, rows - 1);
  return {columns, std::move(points)};
}

/// The last span that starts at or before `t` and has a length.
std::size_t span_at(const std::vector<double>& breaks, double t) {
  const auto end = t < 1 ? std::ranges::upper_bound(breaks, t) : std::ranges::lower_bound(breaks, 1.0);
  return static_cast<std::size_t>(end - breaks.begin()) - 1;
}

}  // namespace

Patch::Patch(Net net) { nets_.push_back(std::move(net)); }

Patch::Patch(const std::array<Coefficients, 3>& powers) : Patch(net_of(powers)) {}

Patch::Patch(const KnotVector& u, const KnotVector& v, std::size_t columns, std::span<const Weighted> points)
    : breaks_{breaks_of(u), breaks_of(v)} {
  std::vector<double> numbers;
  numbers.reserve(kWidth * points.size());
  for (const Weighted& point : points) numbers.insert(numbers.end(), {point.x, point.y, point.z, point.w});
  const std::size_t row_width = kWidth * columns;
  for (std::size_t i = 0; i < u.spans(); ++i) {
    const std::vector<double> rows = u.bezier_points(i, numbers, row_width);
    for (std::size_t j = 0; j < v.spans(); ++j) {
      std::vector<Weighted> net;
      net.reserve((u.degree() + 1) * (v.degree() + 1));
      for (std::size_t first = 0; first < rows.size(); first += row_width) {
        const std::vector<double> row = v.bezier_points(j, std::span(rows).subspan(first, row_width), kWidth);
        for (std::size_t k = 0; k < row.size(); k += kWidth)
          net.emplace_back(row[k], row[k + 1], row[k + 2], row[k + 3]);
      }
      nets_.emplace_back(v.degree() + 1, std::move(net));
    }
  }
}

Patch::Local Patch::locate(Uv place) const {
  const auto& [us, vs] = breaks_;
  const std::size_t i = span_at(us, place.u);
  const std::size_t j = span_at(vs, place.v);
  const Uv size{us[i + 1] - us[i], vs[j + 1] - vs[j]};
  return {nets_[i * spans(UvAxis::v) + j], {(place.u - us[i]) / size.u, (place.v - vs[j]) / size.v}, size};
}

Vec3 Patch::position(Uv place) const {
  const Local local = locate(place);
  return local.net.position(local.place);
}

SurfacePoint Patch::point(Uv place) const {
  const Local local = locate(place);
  return local.net.point(local.place);
}

SurfaceJet Patch::jet(Uv place) const {
  const Local local = locate(place);
  const SurfaceJet jet = local.net.jet(local.place);
  const auto [du, dv] = local.size;
  return {jet.position,        jet.du / du,         jet.dv / dv,
          jet.duu / (du * du), jet.duv / (du * dv), jet.dvv / (dv * dv)};
}

Box3 box_of(std::span<const Patch> patches) {
  Box3 box;
  for (const Patch& patch : patches) {
    for (const Net& net : patch.nets()) box.add(net.box());
  }
  return box;
}

}  // namespace keyrail
