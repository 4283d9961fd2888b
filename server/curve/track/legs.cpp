#include "curve/track/legs.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {

Cursor Leg::cursor_at(const Timeline& timeline, double s) const {
  const Ease* ease = timeline.ease(segment);
  const double u = ease == nullptr ? s : ease->invert(s, u0, u1);
  return {segment, u, u < u1 ? Side::leaving : Side::arriving};
}

std::vector<Leg> legs_of(const Timeline& timeline) {
  std::vector<Leg> legs;
  legs.reserve(timeline.segments());
  for (std::size_t segment = 0; segment < timeline.segments(); ++segment) {
    const Ease* ease = timeline.ease(segment);
    if (ease == nullptr) {
      legs.push_back({.segment = segment});
      continue;
    }
    std::vector<double> ends = ease->breaks();
    ends.push_back(1);
    if (legs.size() + ends.size() > kMostPieces) {
      throw TooMuch("The track's eases have too many steps and turns in all to measure it. Use fewer.");
    }
    double from = 0;
    for (const double to : ends) {
      WorkWatch::step();
      legs.push_back(
          {segment, from, to, ease->at(from, Side::leaving).value, ease->at(to, Side::arriving).value});
      from = to;
    }
  }
  return legs;
}

Jet bounded_progress(const Ease& ease, double u, Side side) {
  Jet progress = ease.at(u, side);
  if (std::isfinite(progress.d1 + progress.d2 + progress.d3)) return progress;
  const Instant around = instant_around({0, u, side});
  Jet from = ease.at(around.from.u, Side::leaving);
  Jet to = ease.at(around.to.u, Side::arriving);
  const auto bound = [&](double Jet::* derivative, double Jet::* integral) {
    const double mean = (to.*integral - from.*integral) / kInstant;
    for (Jet* jet : {&progress, &from, &to}) {
      if (!std::isfinite(jet->*derivative)) jet->*derivative = mean;
    }
  };
  bound(&Jet::d1, &Jet::value);
  bound(&Jet::d2, &Jet::d1);
  bound(&Jet::d3, &Jet::d2);
  return progress;
}

void sort_unique(std::vector<double>& times) {
  if (!std::ranges::is_sorted(times)) std::ranges::sort(times);
  times.erase(std::ranges::unique(times).begin(), times.end());
}

std::vector<double> unroll_knots(const Span& span, std::span<const double> knots, double from, double to,
                                 std::size_t most) {
  const double first_cycle = span.resolve(from, Side::leaving).cycles;
  const double last_cycle = span.resolve(to, Side::arriving).cycles;
  if ((last_cycle - first_cycle) * static_cast<double>(knots.size()) > static_cast<double>(most)) {
    throw TooMuch("The range covers too many cycles of a looping track. Shorten it.");
  }
  std::vector<double> times{from};
  for (int i = 0; i <= last_cycle - first_cycle; ++i) {
    const double cycle = first_cycle + i;
    const bool mirrored =
        (cycle < 0 ? span.before : span.after) == Extrapolation::ping_pong && std::fmod(cycle, 2) != 0;
    for (const double knot : knots) {
      const double phase = mirrored ? span.end - knot : knot - span.start;
      const double time =
          cycle == 0 ? knot : span.start + (cycle + phase / span.duration()) * span.duration();
      if (time > from && time < to) times.push_back(time);
    }
  }
  times.push_back(to);
  sort_unique(times);
  return times;
}

}  // namespace keyrail
