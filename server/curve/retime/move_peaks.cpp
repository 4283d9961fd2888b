#include "curve/retime/move_peaks.hpp"

#include <algorithm>
#include <array>

#include "curve/base/work_watch.hpp"
#include "curve/retime/course/course.hpp"

namespace keyrail {
namespace {

/// The peak of a quantity over a short, smooth stretch. It is exact unless it is under `floor`.
Peak peak_within(const Quantity& quantity, double from, double to, double floor) {
  // A peak that may rise less than this share above the probes is not searched for.
  constexpr double kFlat = 1e-9;
  WorkWatch::step();
  std::array<double, 5> values{};
  Peak best{from, 0};
  double bulge = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double time = i + 1 == values.size() ? to : from + (to - from) * static_cast<double>(i) / 4;
    values[i] = quantity(time, time < to ? Side::leaving : Side::arriving);
    if (values[i] > best.value) best = {time, values[i]};
    if (i >= 2) bulge = std::max(bulge, 2 * values[i - 1] - values[i - 2] - values[i]);
  }
  // A parabola rises above its probes by an eighth of their second difference at most. This allows for more.
  if (bulge <= kFlat * best.value || best.value + bulge / 2 <= floor) return best;
  for (const Peak& peak : local_peaks(quantity, from, to, best.value - bulge)) {
    if (peak.value > best.value) best = peak;
  }
  return best;
}

Quantity length_of(const Track& track, std::size_t order) {
  return [&track, order](double time, Side side) { return norm(track.at(time, order, side)); };
}

Peak peak_over(const Quantity& quantity, const std::vector<double>& knots) {
  Peak best{knots.front(), 0};
  for (std::size_t k = 1; k < knots.size(); ++k) {
    const Peak peak = peak_within(quantity, knots[k - 1], knots[k], best.value);
    if (peak.value > best.value) best = peak;
  }
  return best;
}

bool stays_under(const Quantity& quantity, const std::vector<double>& knots, double limit) {
  constexpr double kRounding = 1e-9;
  if (limit == kNoLimit) return true;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    for (const Peak& peak : local_peaks(quantity, knots[k - 1], knots[k], limit / 2)) {
      if (peak.value > limit * (1 + kRounding)) return false;
    }
  }
  return true;
}

/// Whether the position's derivative of that order never jumps, and is 0 at open ends and on both sides of a
/// cut.
bool is_continuous(const Move& move, std::size_t order) {
  // A jump under this share of the largest value is rounding.
  constexpr double kRounding = 1e-6;
  const Track& track = *move.position;
  const std::vector<double>& knots = move.knots;
  double size = 0;
  double largest = 0;
  for (std::size_t k = 1; k < knots.size(); ++k) {
    WorkWatch::step();
    const double middle = knots[k - 1] + 0.4 * (knots[k] - knots[k - 1]);
    size = std::max(size, norm(track.at(middle) - track.at(knots.front())));
    largest = std::max(largest, norm(track.at(middle, order)));
  }
  for (std::size_t k = 0; k + 1 < knots.size(); ++k) {
    const double before = k > 0 ? knots[k] : knots.back();
    const Vector in = track.at(before, order, Side::arriving);
    const Vector out = track.at(knots[k], order);
    const bool must_rest =
        (k == 0 && !move.closed) || is_jump(track.at(before, 0, Side::arriving), track.at(knots[k]), size);
    if ((must_rest ? std::max(norm(in), norm(out)) : norm(out - in)) > kRounding * largest) return false;
  }
  return true;
}

}  // namespace

MovePeaks peaks_of(const Move& move) {
  MovePeaks peaks;
  if (move.position != nullptr) {
    peaks.speed = peak_over(length_of(*move.position, 1), move.knots);
    peaks.acceleration = peak_over(length_of(*move.position, 2), move.knots);
    peaks.jerk = peak_over(length_of(*move.position, 3), move.knots);
  }
  if (move.angular_speed) peaks.angular_speed = peak_over(move.angular_speed, move.knots);
  return peaks;
}

bool keeps_to(const Move& move, const MotionLimits& limits) {
  if (move.position != nullptr) {
    if (limits.forbid_speed_jumps() && !is_continuous(move, 1)) return false;
    if (limits.jerk < kNoLimit && !is_continuous(move, 2)) return false;
    std::size_t order = 0;
    for (const double limit : {limits.speed, limits.acceleration, limits.jerk}) {
      if (!stays_under(length_of(*move.position, ++order), move.knots, limit)) return false;
    }
  }

  return !move.angular_speed || stays_under(move.angular_speed, move.knots, limits.angular_speed);
}

}  // namespace keyrail
