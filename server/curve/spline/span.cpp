#include "curve/spline/span.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace keyrail {

Resolved Span::resolve(double time, Side side) const {
  if (contains(time)) return {time, side};
  const bool early = time < start;
  const Extrapolation mode = early ? before : after;
  if (mode == Extrapolation::hold || mode == Extrapolation::linear || start == end) {
    const double edge = early ? start : end;
    return {.time = edge,
            .side = early ? Side::arriving : Side::leaving,
            .direction = 0,
            .beyond = mode == Extrapolation::linear ? time - edge : 0};
  }

  const double period = duration();
  double phase = std::fmod(time - start, period);
  if (!std::isfinite(phase)) phase = 0;
  if (phase < 0) phase += period;
  // A time that is meant to fall on the seam must not miss it by a rounding error.
  const double rounding =
      2 * std::numeric_limits<double>::epsilon() * std::max(std::abs(time), std::abs(start));
  if (phase <= rounding || period - phase <= rounding) phase = side == Side::leaving ? 0 : period;
  const double cycles = std::round((time - start - phase) / period);

  if (mode == Extrapolation::ping_pong && std::fmod(cycles, 2) != 0) {
    const double mirrored = phase == period ? start : std::max(start, end - phase);
    return {.time = mirrored, .side = side, .direction = -1, .cycles = cycles};
  }
  return {.time = phase == period ? end : std::min(end, start + phase),
          .side = side,
          .cycles = cycles,
          .offsets = mode == Extrapolation::loop_offset ? cycles : 0};
}

}  // namespace keyrail
