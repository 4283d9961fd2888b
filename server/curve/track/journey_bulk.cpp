// Where a motion is at many times: in which segment, and at which parameter of it.

#include <algorithm>
#include <array>
#include <limits>

#include "curve/base/arguments.hpp"
#include "curve/math/rows.hpp"
#include "curve/math/simd.hpp"
#include "curve/spline/sampler.hpp"
#include "curve/track/journey.hpp"

namespace keyrail {
namespace {

/// Writes the distances under smooth pacing. One that is not strictly between those of its two keys is a gap.
void write_smooth_distances(const Curve& curve, std::span<const double> times, std::span<double> out) {
  const Timeline& timeline = curve.timeline();
  std::array<double, kBlockRows> u;
  for (std::size_t i = 0; i < times.size();) {
    const auto [segment, count] = timeline.first_run(times.subspan(i), u);
    if (count == 0) {
      out[i++] = kGap;
      continue;
    }
    const std::span<const double> terms = curve.coefficients(segment);
    const double to =
        segment + 1 == timeline.segments() ? curve.last_value()[0] : curve.coefficients(segment + 1)[0];
    simd_for(count, [cubic = std::array{terms[0], terms[1], terms[2], terms[3]}, to, s = u.data(),
                     run = &out[i]](std::size_t k) {
      const double distance = horner(cubic.data(), 1, 3, 0, s[k]);
      const double checked = distance > cubic[0] ? distance : kGap;
      run[k] = std::max(distance - to, s[k] - 1) < 0 ? checked : kGap;
    });
    i += count;
  }
}

}  // namespace

void Journey::write_distances(std::span<const double> times, std::span<double> out) const {
  if (pacing_.kind == Pacing::Kind::smooth) return write_smooth_distances(measured().smooth, times, out);
  const double start = span().start;
  const double duration = span().duration();
  simd_for(times.size(), [=](std::size_t i) {
    const double u = (times[i] - start) / duration;
    const double low = u > 0 ? u : 0;
    out[i] = low < 1 ? low : 1;
  });
  if (pacing_.kind == Pacing::Kind::eased) pacing_.ease->to_progress(out);
  simd_for(times.size(), [=, total = length()](std::size_t i) {
    const double u = (times[i] - start) / duration;
    const double distance = out[i] * total;
    out[i] = u * (1 - u) > 0 ? distance : kGap;
  });
}

void Journey::sample_legs(std::span<const double> times, std::size_t width, std::span<double> out,
                          const RunWriter& write) const {
  const ArcLength& path = arcs();
  const double widest_slack = slack(std::numeric_limits<double>::infinity());
  for_blocks(times, width, out, [&](std::span<const double> block, std::span<double> rows) {
    std::array<double, kBlockRows> numbers;
    const std::span<double> places = std::span(numbers).first(block.size());
    write_distances(block, places);
    for (std::size_t i = 0; i < block.size();) {
      const auto [leg, count] = path.first_run(places.subspan(i), widest_slack);
      rows[i * width] = kGap;
      if (count > 0) write(leg, places.subspan(i, count), &rows[i * width]);
      i += std::max<std::size_t>(count, 1);
    }
  });
}

void Journey::sample_runs(std::span<const double> times, std::size_t width, std::span<double> out,
                          const RunWriter& write) const {
  check_output(times.size(), width, out.size());
  if (is_paced()) {
    sample_legs(times, width, out, [&](std::size_t leg, std::span<const double> s, double* rows) {
      write(arcs().legs()[leg].segment, s, rows);
    });
    return;
  }
  std::array<double, kBlockRows> s;
  for (std::size_t i = 0; i < times.size();) {
    const auto [segment, count] = timeline_->first_run(times.subspan(i), s);
    out[i * width] = kGap;
    if (count > 0) write(segment, std::span(s).first(count), &out[i * width]);
    i += std::max<std::size_t>(count, 1);
  }
}

void Journey::sample_keyed_times(std::span<const double> times, std::span<double> out) const {
  check_output(times.size(), 1, out.size());
  if (!pacing_.moves_keys() || !is_paced()) {
    std::ranges::copy(times, out.begin());
    return;
  }
  sample_legs(times, 1, out, [this](std::size_t leg, std::span<const double> s, double* keyed) {
    const Leg& part = arcs().legs()[leg];
    const bool is_eased = timeline_->ease(part.segment) != nullptr;
    for (std::size_t i = 0; i < s.size(); ++i)
      keyed[i] = timeline_->time_of(part.segment, is_eased ? part.cursor_at(*timeline_, s[i]).u : s[i]);
  });
  fill_gaps(times, 1, out, [this](double time) { return keyed_time(time, Side::leaving).value; });
}

}  // namespace keyrail
