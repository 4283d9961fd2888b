#include "edit/recast/compare.hpp"

#include <algorithm>
#include <cmath>

#include "camera/shot/shot.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/plain_keys.hpp"

namespace keyrail {
namespace {

/// A difference up to this share of a motion's size is rounding. A pacing is computed only about this well.
constexpr double kRounding = 1e-9;
/// Times this near, as a share of their size, may be the same but for rounding.
constexpr double kTimeRounding = 1e-15;
/// Where each stretch between two knots is probed. No step of a common ease falls on one of these.
constexpr std::array kProbes{0.0317, 0.2714, 0.5183, 0.7541, 0.9649};

/// Both are in the new motion's time.
bool are_alike(const Signal& expected, const Signal& actual, double allowed) {
  std::vector<double> knots = expected.knots;
  knots.insert(knots.end(), actual.knots.begin(), actual.knots.end());
  sort_unique(knots);
  if (knots.size() == 1) knots.push_back(knots.front());
  double size = expected.metric == Metric::rotation ? 360 : 0;
  for (const double knot : knots) size = std::max(size, norm(expected.at(knot, Side::leaving)));

  const double slack = 4 * kTimeRounding * std::max(std::abs(knots.front()), std::abs(knots.back()));
  const double sliver =
      knots.back() > knots.front() ? std::max(64 * slack, 1e-10 * (knots.back() - knots.front())) : -1;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    WorkWatch::step();
    // Two knots that should be one leave a sliver between them, in which a jump is on different sides.
    if (knots[i] - knots[i - 1] <= sliver) continue;
    for (const double share : kProbes) {
      const double time = std::lerp(knots[i - 1], knots[i], share);
      const Vector wanted = expected.at(time, Side::leaving);
      const double gap = gap_between(wanted, actual.at(time, Side::leaving), expected.metric);
      if (gap <= allowed + kRounding * size) continue;
      const double drift = gap_between(wanted, expected.at(time + slack, Side::leaving), expected.metric);
      if (!(gap <= allowed + kRounding * size + 2 * drift)) return false;
    }
  }
  return true;
}

/// What a signal of the old motion should become.
Signal recast_signal(const Recast& recast, const Signal& old, const CameraChannel* channel) {
  Signal signal{[&recast, at = old.at, channel, back = recast.times().inverse()](double time, Side side) {
                  return recast.new_value(at(back(time), side), channel);
                },
                {},
                old.metric};
  for (const double knot : old.knots) signal.knots.push_back(recast.times()(knot));
  return signal;
}

std::pair<double, double> new_range(const Recast& recast) {
  return std::minmax({recast.times()(recast.from()), recast.times()(recast.to())});
}

Signal aim_signal(const Camera& camera, double from, double to) {
  Signal signal = rotation_signal(camera, camera.space());
  signal.knots = unroll_knots(camera.span(), signal.knots, from, to, kMostPieces);
  return signal;
}

}  // namespace

bool has_expected_span(const Recast& recast, const Model& after) {
  const auto [start, end] = new_range(recast);
  const double slack =
      kRounding * (end - start) + 8 * kTimeRounding * std::max(std::abs(start), std::abs(end));
  return std::abs(after.span().start - start) <= slack && std::abs(after.span().end - end) <= slack;
}

bool has_expected_part(const Recast& recast, const Model& before, const Model& after,
                       const CameraChannel* channel, double allowed) {
  const auto [start, end] = new_range(recast);
  const Signal expected =
      recast_signal(recast, PartMotion(before, channel).signal(recast.from(), recast.to()), channel);
  Signal actual = PartMotion(after, channel).signal(start, end);
  if (channel == &channel_named("roll")) {
    // `unwrap` may count whole turns from another first key.
    actual.at = [&expected, at = actual.at](double time, Side side) {
      return nearest_turn(at(time, side), expected.at(time, side));
    };
  }
  return are_alike(expected, actual, allowed);
}

bool has_expected_aim(const Recast& recast, const Camera& before, const Camera& after, double allowed) {
  const auto [start, end] = new_range(recast);
  return are_alike(
      recast_signal(recast, aim_signal(before, recast.from(), recast.to()), &channel_named("rotation")),
      aim_signal(after, start, end), allowed);
}

}  // namespace keyrail
