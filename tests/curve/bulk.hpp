#pragma once

// Compares sampling in bulk with sampling one time after another, bit for bit.

#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <cstdint>

#include "curve/gallery.hpp"

namespace keyrail::test {

/// Long runs in order and in reverse, times outside the span, each knot and its neighbours, and random times.
inline std::vector<double> awkward_times(const Span& span, std::span<const double> knots) {
  std::vector<double> times = even_times({span.start - 0.3, span.end + 0.3}, 150);
  for (const double time : even_times({span.start + span.duration() / 8, span.start}, 300))
    times.push_back(time);
  for (const double knot : knots)
    times.insert(times.end(), {std::nextafter(knot, -1e9), knot, std::nextafter(knot, 1e9)});
  Random random(1);
  for (int i = 0; i < 20; ++i) times.push_back(random.within(span));
  return times;
}

inline TrackSpec with_weights(TrackSpec spec, Random& random) {
  spec.settings.interpolation = Interpolation::hermite;
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    spec.in_weight.set(key, std::clamp(random.between(-0.2, 1.2), 0.0, 1.0));
    spec.out_weight.set(key, std::clamp(random.between(-0.2, 1.2), 0.0, 1.0));
  }
  return spec;
}

/// Expects bulk(times, out) to write one(time) in each row, and nothing after the last, on every SIMD target.
inline void expect_same_rows(std::span<const double> times, std::size_t width,
                             const std::function<void(std::span<const double>, std::span<double>)>& bulk,
                             const std::function<Vector(double)>& one) {
  constexpr double kGuard = 12345;
  std::vector<double> wanted;
  for (const double time : times) std::ranges::copy(one(time), std::back_inserter(wanted));
  wanted.push_back(kGuard);
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  for (const std::int64_t target : targets) {
    hwy::SetSupportedTargetsForTest(target);
    std::vector<double> got(times.size() * width + 1, kGuard);
    bulk(times, std::span(got).first(times.size() * width));
    const auto bits = [](double number) { return std::bit_cast<std::uint64_t>(number); };
    const auto same =
        static_cast<std::size_t>(std::ranges::mismatch(got, wanted, {}, bits, bits).in1 - got.begin());
    EXPECT_EQ(same, got.size()) << hwy::TargetName(target) << " differs in row " << same / width;
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace keyrail::test
