// CSS's cubic-bezier(), which is also how a weighted handle bends time.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "curve/ease/ease.hpp"
#include "curve/math/polynomial.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

/// The cubic from 0 to 1 with the inner control values a and b.
Polynomial unit_cubic(double a, double b) { return {0, 3 * a, 3 * b - 6 * a, 1 + 3 * (a - b)}; }

/// The same cubic at s.
inline Jet cubic(double a, double b, double s) {
  const double c1 = 3 * a;
  const double c2 = 3 * b - 6 * a;
  const double c3 = 1 + 3 * (a - b);
  return {((c3 * s + c2) * s + c1) * s, (3 * c3 * s + 2 * c2) * s + c1, 6 * c3 * s + 2 * c2, 6 * c3};
}

/// The s at which that cubic is u, for u up to a half. It takes a fixed number of Halley's steps, so that it
/// vectorises. It is NaN if they do not settle, or where the cubic is nearly flat.
inline double quick_root(double a, double b, double u) {
  constexpr int kSteps = 4;
  constexpr double kSettled = 1e-7;  // The error after a step is about the cube of that step.
  constexpr double kFlat = 0.05;
  constexpr double kUnsettled = std::numeric_limits<double>::quiet_NaN();
  // The first guess is the root of a parabola that is close to the cubic near 0.
  const double bend = 9 * b - 21 * a + 1;
  double s = 2 * u / (3 * a + std::sqrt(9 * a * a + (bend > 0 ? bend : 0) * u));
  s = s < 1 ? s : 1;
  double step = 0;
  double slope = 0;
#pragma GCC unroll 4
  for (int i = 0; i < kSteps; ++i) {
    const Jet x = cubic(a, b, s);
    slope = x.d1;
    step = (x.value - u) * slope / (slope * slope - (x.value - u) * x.d2 / 2);
    s -= step;
  }
  const double settled = std::abs(step) <= kSettled * s ? s : kUnsettled;
  const double steep = slope * s > kFlat * u ? settled : kUnsettled;
  return s <= 1 ? steep : kUnsettled;
}

class BezierEase final : public Ease {
 public:
  BezierEase(double x1, double y1, double x2, double y2) : x1_(x1), y1_(y1), x2_(x2), y2_(y2) {}

  [[nodiscard]] Jet at(double u, Side /*side*/) const override {
    // Each half is solved from its own end, where the numbers are small and so keep their precision.
    if (u <= 0.5) return half(u, {x1_, y1_}, {x2_, y2_});
    return compose(affine(half(1 - u, {1 - x2_, 1 - y2_}, {1 - x1_, 1 - y1_}), -1, 1), {u, -1});
  }

  void to_progress(std::span<double> shares) const override {
    std::array<double, 256> found;
    for (std::size_t first = 0; first < shares.size(); first += found.size()) {
      const std::span<double> block = shares.subspan(first, std::min(found.size(), shares.size() - first));
      simd_for(block.size(),
               [block, out = found.data(), x1 = x1_, y1 = y1_, x2 = x2_, y2 = y2_](std::size_t i) {
                 const double u = block[i];
                 const bool early = u <= 0.5;
                 const double s = quick_root(early ? x1 : 1 - x2, early ? x2 : 1 - x1, early ? u : 1 - u);
                 const double y = cubic(early ? y1 : 1 - y2, early ? y2 : 1 - y1, s).value;
                 out[i] = early ? y : 1 - y;
               });
      for (std::size_t i = 0; i < block.size(); ++i)
        block[i] = std::isnan(found[i]) ? at(block[i], Side::leaving).value : found[i];
    }
  }

  [[nodiscard]] std::vector<double> breaks() const override {
    // Where time advances more slowly than this along the Bezier, the ease is nearly vertical.
    constexpr double kSteep = 0.3;
    constexpr double kAtAnEnd = 1e-12;
    const Polynomial x = unit_cubic(x1_, x2_);
    std::vector<double> places = unit_cubic(y1_, y2_).derivative().roots(0, 1);
    for (const double s : x.derivative().derivative().roots(0, 1)) {
      if (x.jet(s).d1 < kSteep) places.push_back(s);
    }
    for (double& place : places) place = x(place);
    std::erase_if(places, [](double u) { return u < kAtAnEnd || u > 1 - kAtAnEnd; });
    std::ranges::sort(places);
    places.erase(std::ranges::unique(places).begin(), places.end());
    return places;
  }

 private:
  static Jet half(double u, EaseStop first, EaseStop second) {
    double s = u > 0 ? quick_root(first.u, second.u, u) : 0;
    if (std::isnan(s))
      s = solve_rising([&](double v) { return affine(cubic(first.u, second.u, v), 1, -u); }, 0, 1, u);
    const Jet x = cubic(first.u, second.u, s);
    const Jet y = cubic(first.progress, second.progress, s);
    constexpr double kVertical = 1e-15;
    if (x.d1 > kVertical) return compose(y, inverse(x, s));
    // Time does not advance along the Bezier here. If progress does not either, the slope is the limit of
    // their ratio (l'Hopital's rule).
    constexpr double kUnbounded = std::numeric_limits<double>::infinity();
    const bool is_stationary = y.d1 == 0;
    if (is_stationary && x.d2 != 0) return {y.value, y.d2 / x.d2, kUnbounded, kUnbounded};
    return {y.value, is_stationary && y.d2 == 0 ? y.d3 / x.d3 : kUnbounded, kUnbounded, kUnbounded};
  }

  double x1_, y1_, x2_, y2_;
};

}  // namespace

EasePtr bezier_ease(double x1, double y1, double x2, double y2) {
  return std::make_shared<BezierEase>(x1, y1, x2, y2);
}

}  // namespace keyrail
