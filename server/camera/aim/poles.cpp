#include "camera/aim/poles.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

struct Probe {
  double time = 0;
  std::optional<Vec3> right;  ///< Empty at a pole.
};

/// The probe nearest to a pole that still has a heading, found by halving.
template <class Look>
Probe edge_between(const Look& look, Probe level, double at_pole) {
  constexpr int kHalvings = 52;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = level.time + (at_pole - level.time) / 2;
    if (middle == level.time || middle == at_pole) break;
    if (const Probe probe = look(middle, Side::leaving); probe.right) {
      level = probe;
    } else {
      at_pole = middle;
    }
  }
  return level;
}

}  // namespace

Poles::Poles(const Direction& forward, const Direction& up, std::span<const double> knots, bool loops) {
  const auto look = [&](double time, Side side) {
    return Probe{time, level_right(forward(time, side), up(time, side))};
  };
  Probe last = look(knots.front(), Side::leaving);
  const bool starts_at_pole = !last.right;
  const auto pass = [&](const Probe& next) {
    if (last.right && !next.right) {
      const Probe edge = edge_between(look, last, next.time);
      stretches_.push_back({edge.time, next.time, *edge.right});
    } else if (!last.right && !stretches_.empty()) {
      stretches_.back().to = next.time;
    } else if (!last.right && next.right) {
      stretches_.push_back({knots.front(), next.time, *edge_between(look, next, last.time).right});
    }
    last = next;
  };

  constexpr int kParts = 8;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    WorkWatch::step();
    for (int part = 1; part < kParts; ++part)
      pass(look(std::lerp(knots[i - 1], knots[i], 1.0 * part / kParts), Side::leaving));
    pass(look(knots[i], Side::arriving));
    pass(look(knots[i], Side::leaving));
  }
  if (loops && starts_at_pole && !stretches_.empty())
    stretches_.front().right = last.right.value_or(stretches_.back().right);
}

std::optional<Vec3> Poles::right_at(double time) const {
  const auto next = std::ranges::upper_bound(stretches_, time, {}, &Stretch::from);
  if (next == stretches_.begin() || time > (next - 1)->to) return std::nullopt;
  return (next - 1)->right;
}

}  // namespace keyrail
