// A Bezier lies in the convex hull of its control points, so a chord that is near those is near the curve.
// The curve is halved until every hull is thin. Each chord then spans as many hulls as it can.

#include "curve/fit/polyline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// How the tolerance is divided: the error of converting the signal to Beziers, the error left for chords,
/// and the thickness of a hull.
constexpr double kFitShare = 1.0 / 32;
constexpr double kChordShare = 1 - 2 * kFitShare;
constexpr double kHullShare = 1.0 / 16;

struct Hull {
  double from = 0;
  double to = 0;
  Controls controls;
};

std::pair<Hull, Hull> halves(const Hull& hull) {
  const double time = hull.from + (hull.to - hull.from) / 2;
  auto [early, late] = split_bezier(hull.controls, (time - hull.from) / (hull.to - hull.from));
  return {{hull.from, time, std::move(early)}, {time, hull.to, std::move(late)}};
}

class PolylineBuilder {
 public:
  PolylineBuilder(double tolerance, std::size_t most) : tolerance_(tolerance), most_(most) {}

  std::vector<double> run(const BezierPath& path) && {
    times_.push_back(path.times.front());
    for (std::size_t segment = 0; segment < path.segments(); ++segment) {
      const Hull hull{path.times[segment], path.times[segment + 1], path.controls(segment)};
      if (!hulls_.empty() && norm(hull.controls[0] - hulls_.back().controls[3]) > kFitShare * tolerance_)
        jump();
      if (hull.to > hull.from) subdivide(hull);
    }
    take_chords(0);
    sort_unique(times_);
    return std::move(times_);
  }

 private:
  /// Whether a hull is within `limit` of the chord from the start of `first` to the end of `last`.
  static bool is_near(const Hull& hull, const Hull& first, const Hull& last, double limit) {
    WorkWatch::step();
    const Vector& a = first.controls[0];
    const Vector& b = last.controls[3];
    for (std::size_t k = 0; k < hull.controls.size(); ++k) {
      const double elapsed = (hull.from - first.from) + (hull.to - hull.from) * static_cast<double>(k) / 3;
      const double error =
          a.size() == 1
              ? std::abs(a[0] + (b[0] - a[0]) * (elapsed / (last.to - first.from)) - hull.controls[k][0])
              : distance_to_chord(hull.controls[k], a, b);
      if (error > limit) return false;
    }
    return true;
  }

  void subdivide(const Hull& hull) {
    constexpr std::size_t kWindow = 8192;
    const double middle = hull.from + (hull.to - hull.from) / 2;
    if (middle > hull.from && middle < hull.to && !is_near(hull, hull, hull, kHullShare * tolerance_)) {
      const auto [left, right] = halves(hull);
      subdivide(left);
      subdivide(right);
      return;
    }
    hulls_.push_back(hull);
    if (hulls_.size() == 2 * kWindow) take_chords(kWindow);
  }

  [[nodiscard]] bool spans(std::size_t first, std::size_t count) const {
    const std::span<const Hull> run = std::span(hulls_).subspan(first, count);
    return std::ranges::all_of(run, [&](const Hull& hull) {
      return is_near(hull, run.front(), run.back(), kChordShare * tolerance_);
    });
  }

  /// Turns hulls into chords until no more than `keep` are left.
  void take_chords(std::size_t keep) {
    std::size_t first = 0;
    while (first + keep < hulls_.size()) {
      const std::size_t left = hulls_.size() - first;
      std::size_t good = 1;
      std::size_t bad = left + 1;
      while (bad - good > 1) {
        const std::size_t count = bad > left ? std::min(2 * good, left) : (good + bad) / 2;
        (spans(first, count) ? good : bad) = count;
      }
      first += good;
      times_.push_back(hulls_[first - 1].to);
    }
    hulls_.erase(hulls_.begin(), hulls_.begin() + static_cast<std::ptrdiff_t>(first));
    if (times_.size() > most_)
      throw TooMuch("The tolerance needs more samples than a reply may hold. Raise it.");
  }

  /// A sample at the time of a jump has the new value, so add another just before it, far enough to survive
  /// rounding.
  void jump() {
    constexpr double kLeadShare = 1e-9;
    const Hull last = hulls_.back();
    take_chords(0);
    const double lead = std::max(kLeadShare * (last.to - last.from),
                                 32 * std::numeric_limits<double>::epsilon() * std::abs(last.to));
    times_.push_back(std::max(last.from, last.to - lead));
  }

  double tolerance_;
  std::size_t most_;
  std::vector<Hull> hulls_;
  std::vector<double> times_;
};

}  // namespace

std::vector<double> polyline_times(Signal signal, Accuracy accuracy) {
  if (signal.metric == Metric::rotation) {
    // Unit quaternions that are d apart differ by a rotation of about 2 d. The cap keeps each slerp the short
    // way.
    constexpr double kWidestDegrees = 20;
    signal.metric = Metric::chord;
    accuracy.tolerance = std::sin(std::min(accuracy.tolerance, kWidestDegrees) * kRadiansPerDegree / 2);
  }
  const BezierPath path =
      fit_beziers(signal, {kFitShare * accuracy.tolerance, std::max(accuracy.most, signal.knots.size())});
  return PolylineBuilder(accuracy.tolerance, accuracy.most).run(path);
}

}  // namespace keyrail
