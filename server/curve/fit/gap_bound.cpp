// On one piece of the path, the gap to a fitted cubic is itself a Bezier curve: the difference of the two, or
// for rotations the product conj(p) q, of degree 6. Such a curve stays in the convex hull of its control
// points, and both a ball and a cone of rotations are convex, so the largest control point bounds the gap.
// Halving makes the bound tight.

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/work_watch.hpp"
#include "curve/fit/key_fit.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kDeepest = 10;
constexpr double kTightEnough = 1.001;
constexpr std::size_t kProductRows = 7;

void multiply_beziers(const double* p, const double* q, double* product) {
  constexpr std::array<double, 4> kCubic{1, 3, 3, 1};
  constexpr std::array<double, kProductRows> kSextic{1, 6, 15, 20, 15, 6, 1};
  std::fill_n(product, 4 * kProductRows, 0.0);
  for (std::size_t i = 0; i < 4; ++i) {
    const Quat inverse = conjugated(to_quat({p + 4 * i, 4}));
    for (std::size_t j = 0; j < 4; ++j) {
      const Quat term = inverse * to_quat({q + 4 * j, 4}) * (kCubic[i] * kCubic[j] / kSextic[i + j]);
      double* row = product + 4 * (i + j);
      row[0] += term.x;
      row[1] += term.y;
      row[2] += term.z;
      row[3] += term.w;
    }
  }
}

}  // namespace

GapBound::GapBound(const Stretch& stretch)
    : stretch_(stretch),
      rows_(stretch.metric == Metric::rotation ? kProductRows : 4),
      cubic_(4 * stretch.dimension),
      levels_((kDeepest + 1) * rows_ * stretch.dimension) {}

void GapBound::load_gap(const FitKey& from, const FitKey& to, std::size_t piece) {
  const std::size_t n = stretch_.dimension;
  const double start = stretch_.times[from.knot];
  const double duration = stretch_.times[to.knot] - start;
  const double a = (stretch_.times[piece] - start) / duration;
  const double b = (stretch_.times[piece + 1] - start) / duration;
  for (std::size_t c = 0; c < n; ++c) {
    const double chord = to.value[c] - from.value[c];
    const double first = from.out[c] * duration;
    const double last = to.in[c] * duration;
    const double square = 2 * (chord - first) + (chord - last);
    const double cube = (first - chord) + (last - chord);
    const auto value = [&](double u) { return from.value[c] + u * (first + u * (square + u * cube)); };
    const auto handle = [&](double u) { return (first + u * (2 * square + 3 * u * cube)) * (b - a) / 3; };
    cubic_[c] = value(a);
    cubic_[n + c] = cubic_[c] + handle(a);
    cubic_[3 * n + c] = value(b);
    cubic_[2 * n + c] = cubic_[3 * n + c] - handle(b);
  }
  const double* source = stretch_.piece(piece);
  if (stretch_.metric == Metric::rotation) {
    multiply_beziers(source, cubic_.data(), levels_.data());
  } else {
    for (std::size_t i = 0; i < 4 * n; ++i) levels_[i] = cubic_[i] - source[i];
  }
}

double GapBound::size_of(const double* row) const {
  constexpr double kUnbounded = std::numeric_limits<double>::infinity();
  if (stretch_.metric == Metric::rotation) {
    return row[3] > 0 ? 2 * std::atan(norm({row, 3}) / row[3]) / kRadiansPerDegree : kUnbounded;
  }
  const double length = norm({row, stretch_.dimension});
  return std::isnan(length) ? kUnbounded : length;
}

double GapBound::refine(std::size_t depth, double low, double high) {
  const std::size_t n = stretch_.dimension;
  double* points = &levels_[depth * rows_ * n];
  const double reached = std::max(size_of(points), size_of(points + (rows_ - 1) * n));
  double hull = reached;
  for (std::size_t row = 1; row + 1 < rows_; ++row) hull = std::max(hull, size_of(points + row * n));
  if (hull <= std::max(low, kTightEnough * reached) || reached > high || depth == kDeepest) return hull;

  // De Casteljau's algorithm turns `points` into the second half, and writes the first half to `half`.
  double* half = points + rows_ * n;
  for (std::size_t row = 0; row < rows_; ++row) {
    std::copy_n(points, n, half + row * n);
    for (std::size_t i = 0; i < (rows_ - 1 - row) * n; ++i) points[i] = (points[i] + points[i + n]) / 2;
  }
  const double first = refine(depth + 1, std::max(low, reached), high);
  if (first > high) return first;
  std::copy_n(points, rows_ * n, half);
  return std::max(first, refine(depth + 1, std::max({low, reached, first}), high));
}

double GapBound::between(const FitKey& from, const FitKey& to, double low, double high) {
  double worst = 0;
  for (std::size_t piece = from.knot; piece < to.knot && worst <= high; ++piece) {
    WorkWatch::step();
    load_gap(from, to, piece);
    worst = std::max(worst, refine(0, std::max(low, worst), high));
  }
  return worst;
}

}  // namespace keyrail
