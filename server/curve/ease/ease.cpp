#include "curve/ease/ease.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/math/polynomial.hpp"

namespace keyrail {
namespace {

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

void Ease::to_progress(std::span<double> shares) const {
  for (double& u : shares) u = at(u, Side::leaving).value;
}

EasePtr steps_ease(double count, double first, double rises) {
  return std::make_shared<StepsEase>(count, first, rises);
}

EasePtr polyline_ease(std::vector<EaseStop> stops) {
  return std::make_shared<PolylineEase>(std::move(stops));
}

}  // namespace keyrail
