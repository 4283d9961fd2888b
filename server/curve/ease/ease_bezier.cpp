// CSS's cubic-bezier(), which is also how a weighted handle bends time.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "curve/ease/ease.hpp"
#include "curve/math/polynomial.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"

namespace keyrail {
namespace {

/// The cubic from 0 to 1 with two inner control values. It has no branches, so it vectorises.
struct UnitCubic {
  double c1, c2, c3;

  static UnitCubic through(double a, double b) { return {3 * a, 3 * b - 6 * a, 1 + 3 * (a - b)}; }
  static UnitCubic choose(bool first, UnitCubic a, UnitCubic b) {
    return {first ? a.c1 : b.c1, first ? a.c2 : b.c2, first ? a.c3 : b.c3};
  }

  [[nodiscard]] Polynomial polynomial() const { return {0, c1, c2, c3}; }
  [[nodiscard]] Jet at(double s) const {
    return {((c3 * s + c2) * s + c1) * s, (3 * c3 * s + 2 * c2) * s + c1, 6 * c3 * s + 2 * c2, 6 * c3};
  }
};

/// Finds the s at which a rising cubic is u, for u up to a half, by Halley's method.
struct CubicRoot {
  static constexpr int kFirstSteps = 2;    ///< These are seldom enough, so they are not checked.
  static constexpr int kCheckedSteps = 3;  ///< The first of these to settle gives the root.
  UnitCubic x;
  double u;

  /// The root of a parabola that is close to the cubic near 0.
  [[nodiscard]] double guess() const {
    const double bend = 4 * x.c2 + x.c3;
    const double s = 2 * u / (x.c1 + std::sqrt(x.c1 * x.c1 + (bend > 0 ? bend : 0) * u));
    return s < 1 ? s : 1;
  }
  [[nodiscard]] double step(double s) const {
    const double top = x.c3 * s;
    const double quotient = (top + x.c2) * s + x.c1;
    const double miss = quotient * s - u;
    const double slope = (top + x.c2 + top) * s + quotient;
    return s - miss * slope / (slope * slope - miss * (top + x.c2 + top + top));
  }
  /// `next` if the step to it from s has settled, and the cubic is not nearly flat there. Otherwise NaN.
  [[nodiscard]] double settled(double s, double next) const {
    constexpr double kSettled = 1e-7;  // The error after a step is about the cube of that step.
    constexpr double kFlat = 0.05;
    const double close = std::abs(next - s) <= kSettled * next ? next : kGap;
    const double steep = x.at(s).d1 * s > kFlat * u ? close : kGap;
    return next <= 1 ? steep : kGap;
  }

  /// Falls back on a slower search that always succeeds.
  [[nodiscard]] double solve() const {
    if (u == 0) return 0;
    double s = guess();
    for (int i = 0; i < kFirstSteps + kCheckedSteps; ++i) {
      const double next = step(s);
      if (i >= kFirstSteps && !std::isnan(settled(s, next))) return next;
      s = next;
    }
    return solve_rising([&](double v) { return affine(x.at(v), 1, -u); }, 0, 1, u);
  }
};

/// Time and progress along a Bezier, counted from one of its ends.
struct BezierHalf {
  UnitCubic x, y;
};

bool has_gaps(std::span<const double> numbers) {
  return count_within(numbers, -HUGE_VAL, HUGE_VAL) < numbers.size();
}

class BezierEase final : public Ease {
 public:
  BezierEase(double x1, double y1, double x2, double y2) : x1_(x1), y1_(y1), x2_(x2), y2_(y2) {}

  [[nodiscard]] Jet at(double u, Side /*side*/) const override {
    // Each half is solved from its own end, where the numbers are small and so keep their precision.
    if (u <= 0.5) return half(u, from_start());
    return compose(affine(half(1 - u, from_end()), -1, 1), {u, -1});
  }

  void to_progress(std::span<double> shares) const override {
    for_blocks(shares, 1, shares, [this](std::span<const double> block, std::span<double> out) {
      const std::size_t count = in_whole_vectors(block.size());
      std::array<double, kBlockRows> u;
      std::array<double, kBlockRows> found;
      std::fill(std::ranges::copy(block, u.begin()).out, u.begin() + count, block.back());
      if (!write_progress(std::span(u).first(count), found.data()))
        fill_gaps(block, 1, found, [this](double share) { return at(share, Side::leaving).value; });
      std::copy_n(found.begin(), out.size(), out.begin());
    });
  }

  [[nodiscard]] std::vector<double> breaks() const override {
    // Where time advances more slowly than this along the Bezier, the ease is nearly vertical.
    constexpr double kSteep = 0.3;
    constexpr double kAtAnEnd = 1e-12;
    const Polynomial x = from_start().x.polynomial();
    std::vector<double> places = from_start().y.polynomial().derivative().roots(0, 1);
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
  [[nodiscard]] BezierHalf from_start() const {
    return {UnitCubic::through(x1_, x2_), UnitCubic::through(y1_, y2_)};
  }
  [[nodiscard]] BezierHalf from_end() const {
    return {UnitCubic::through(1 - x2_, 1 - x1_), UnitCubic::through(1 - y2_, 1 - y1_)};
  }

  /// Writes at(u).value for each u, or a gap, and says whether there is no gap. Each step is a long chain of
  /// operations, and in a loop of its own the chains overlap.
  bool write_progress(std::span<const double> u, double* out) const {
    const BezierHalf early = from_start();
    const BezierHalf late = from_end();
    const auto root = [=](std::size_t i) {
      return CubicRoot{UnitCubic::choose(u[i] <= 0.5, early.x, late.x), u[i] <= 0.5 ? u[i] : 1 - u[i]};
    };
    std::array<double, kBlockRows> guesses;
    double* s = guesses.data();
    simd_for(u.size(), [=](std::size_t i) {
      s[i] = root(i).guess();
      out[i] = kGap;
    });
    for (int step = 0; step < CubicRoot::kFirstSteps; ++step)
      simd_for(u.size(), [=](std::size_t i) { s[i] = root(i).step(s[i]); });
    bool is_whole = false;
    for (int step = 0; step < CubicRoot::kCheckedSteps && !is_whole; ++step) {
      simd_for(u.size(), [=](std::size_t i) {
        const double next = root(i).step(s[i]);
        const double found = root(i).settled(s[i], next);
        const double earlier = out[i];
        out[i] = std::isnan(earlier) ? found : earlier;
        s[i] = next;
      });
      is_whole = !has_gaps({out, u.size()});
    }
    simd_for(u.size(), [=](std::size_t i) {
      const double y = UnitCubic::choose(u[i] <= 0.5, early.y, late.y).at(out[i]).value;
      out[i] = u[i] <= 0.5 ? y : 1 - y;
    });
    return is_whole;
  }

  static Jet half(double u, const BezierHalf& curve) {
    const double s = CubicRoot{curve.x, u}.solve();
    const Jet x = curve.x.at(s);
    const Jet y = curve.y.at(s);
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
