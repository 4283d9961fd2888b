#include "curve/ease/ease.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/math/polynomial.hpp"

namespace keyrail {
namespace {

/// The cubic from 0 to 1 with the inner control values a and b.
Polynomial unit_cubic(double a, double b) { return {0, 3 * a, 3 * b - 6 * a, 1 + 3 * (a - b)}; }

class BezierEase final : public Ease {
 public:
  BezierEase(double x1, double y1, double x2, double y2) : x1_(x1), y1_(y1), x2_(x2), y2_(y2) {}

  [[nodiscard]] Jet at(double u, Side /*side*/) const override {
    // Each half is solved from its own end, where the numbers are small and so keep their precision.
    if (u <= 0.5) return half(u, {x1_, y1_}, {x2_, y2_});
    return compose(affine(half(1 - u, {1 - x2_, 1 - y2_}, {1 - x1_, 1 - y1_}), -1, 1), {u, -1});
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
  static Jet cubic(double a, double b, double s) {
    const double c1 = 3 * a;
    const double c2 = 3 * b - 6 * a;
    const double c3 = 1 + 3 * (a - b);
    return {((c3 * s + c2) * s + c1) * s, (3 * c3 * s + 2 * c2) * s + c1, 6 * c3 * s + 2 * c2, 6 * c3};
  }

  static Jet half(double u, EaseStop first, EaseStop second) {
    const double s =
        solve_rising([&](double v) { return affine(cubic(first.u, second.u, v), 1, -u); }, 0, 1, u);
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

/// Nudges u towards `side`, so that a frame that is meant to fall on a step does not miss it by a rounding
/// error.
double probe_at(double u, Side side) {
  constexpr double kSlack = 1e-11;
  return side == Side::leaving && u < 1 ? std::min(u + kSlack, 1 - kSlack) : u - kSlack;
}

/// This computes its steps and stores none, because every key of a document may ask for thousands of them.
class StepsEase final : public Ease {
 public:
  StepsEase(double count, double first, double rises) : count_(count), first_(first), rises_(rises) {}

  [[nodiscard]] Jet at(double u, Side side) const override {
    return {(first_ + std::clamp(std::floor(probe_at(u, side) * count_), 0.0, count_ - 1)) / rises_};
  }

  [[nodiscard]] std::vector<double> breaks() const override {
    std::vector<double> places;
    for (int i = 1; i < count_; ++i) places.push_back(i / count_);
    return places;
  }

 private:
  double count_, first_, rises_;
};

class PolylineEase final : public Ease {
 public:
  explicit PolylineEase(std::vector<EaseStop> stops) : stops_(std::move(stops)) {}

  [[nodiscard]] Jet at(double u, Side side) const override {
    const double probe = probe_at(u, side);
    const auto next = std::ranges::upper_bound(stops_.begin() + 1, stops_.end() - 1, probe, {}, &EaseStop::u);
    const EaseStop& a = *(next - 1);
    const EaseStop& b = *next;
    if (a.u == b.u) return {probe < a.u ? a.progress : b.progress};
    const double slope = (b.progress - a.progress) / (b.u - a.u);
    return {u == b.u ? b.progress : a.progress + slope * (u - a.u), slope};
  }

  [[nodiscard]] std::vector<double> breaks() const override {
    std::vector<double> places;
    for (const EaseStop& stop : stops_) {
      if (stop.u > 0 && stop.u < 1 && (places.empty() || stop.u > places.back())) places.push_back(stop.u);
    }
    return places;
  }

 private:
  std::vector<EaseStop> stops_;
};

}  // namespace

double Ease::invert(double progress, double from, double to) const {
  const double first = at(from, Side::leaving).value;
  const double last = at(to, Side::arriving).value;
  const double share = (progress - first) / (last - first);
  if (!(share > 0)) return from;
  if (share >= 1) return to;
  const double sign = last > first ? 1 : -1;
  const double middle = (from + to) / 2;
  const auto miss = [&](double u) {
    return affine(at(u, u < middle ? Side::leaving : Side::arriving), sign, -sign * progress);
  };
  return solve_rising(miss, from, to, from + share * (to - from));
}

EasePtr bezier_ease(double x1, double y1, double x2, double y2) {
  return std::make_shared<BezierEase>(x1, y1, x2, y2);
}

EasePtr steps_ease(double count, double first, double rises) {
  return std::make_shared<StepsEase>(count, first, rises);
}

EasePtr polyline_ease(std::vector<EaseStop> stops) {
  return std::make_shared<PolylineEase>(std::move(stops));
}

}  // namespace keyrail
