#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <cstdint>

#include "curve/base/error.hpp"
#include "curve/freeform/free_form.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {
namespace {

void expect_same_bits(const Curve& curve, const std::vector<double>& times) {
  constexpr double kGuard = 12345;
  const std::size_t width = curve.dimension();
  for (std::size_t order = 0; order <= 2; ++order) {
    std::vector<double> out(times.size() * width + 1, kGuard);
    curve.sample(times, order, std::span(out).first(times.size() * width));
    ASSERT_EQ(out.back(), kGuard);
    for (std::size_t i = 0; i < times.size(); ++i) {
      const Vector plain = curve.at(times[i], order);
      for (std::size_t c = 0; c < width; ++c) {
        ASSERT_EQ(std::bit_cast<std::uint64_t>(out[i * width + c]), std::bit_cast<std::uint64_t>(plain[c]))
            << "time " << times[i] << ", order " << order;
      }
    }
  }
}

void expect_same_bits_in_any_order(const Curve& curve, std::size_t count) {
  std::vector<double> times = even_times({curve.span().start - 0.5, curve.span().end + 0.5}, count);
  expect_same_bits(curve, times);
  expect_same_bits(curve,
                   even_times({curve.span().start, curve.span().start + curve.span().duration() / 2}, count));
  times.insert(times.end(), curve.timeline().breaks().begin(), curve.timeline().breaks().end());
  std::ranges::shuffle(times, std::mt19937(count));
  expect_same_bits(curve, times);
}

TEST(Sampler, EveryTargetGivesThePlainBits) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    Random random(5);
    for (const std::size_t dimension : {1, 2, 3, 4, 5, 9}) {
      for (const std::size_t count : {1, 2, 7, 8, 9, 203})
        expect_same_bits_in_any_order(compile_curve(random.spec(6, dimension)), count);
    }
    expect_same_bits_in_any_order(bezier_curve({random.row(30), 3}).compile(2, {}), 203);
    for_gallery([](const TrackSpec& spec) { expect_same_bits_in_any_order(compile_curve(spec), 37); });
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Sampler, APacedTrackGivesTheSameBitsInBulk) {
  for_paced_gallery([](const Track& track) {
    std::vector<double> times = even_times({track.span().start - 0.5, track.span().end + 0.5}, 67);
    for (const double knot : track.journey().knots()) times.push_back(knot);
    for (const double time : even_times({track.span().start, track.span().start + 0.3}, 300))
      times.push_back(time);
    std::vector<double> out(times.size() * track.dimension());
    track.sample(times, 0, out);
    for (std::size_t i = 0; i < times.size(); ++i) {
      ASSERT_TRUE(is_near(Vector(std::span(out).subspan(i * track.dimension(), track.dimension())),
                          track.at(times[i]), 0))
          << times[i];
    }
  });
}

TEST(IntervalIndex, AgreesWithBinarySearchWhereEndsCrowd) {
  Random random(6);
  std::vector<double> ends{0};
  for (int i = 0; i < 500; ++i)
    ends.push_back(ends.back() + (i % 7 == 3 ? 0 : std::pow(10, random.between(-9, 2))));
  const IntervalIndex index(ends);
  for (std::size_t i = 0; ends[i] < ends.back(); ++i) {
    for (const double x : {ends[i], random.between(ends[i], ends[i + 1])}) {
      if (x < ends.back()) {
        ASSERT_EQ(index.find(x), std::ranges::upper_bound(ends, x) - ends.begin() - 1);
      }
    }
  }
}

TEST(Grid, DecimalStepsLandOnDecimals) {
  const Grid grid = Grid::stepped(0.1, 0.7, 0.1, 100);
  ASSERT_EQ(grid.size(), 7U);
  EXPECT_EQ(grid[2], 0.3);
  EXPECT_EQ(grid[6], 0.7);
  EXPECT_EQ(Grid::stepped(0, 1, 0.4, 100).size(), 3U);
  EXPECT_THROW(Grid::stepped(0, 1, 1e-300, 100), TooMuch);
}

TEST(Grid, FramesFallExactlyOnKeysGivenAsFrames) {
  for (const char* text : {"24", "29.97", "30000/1001", "23.976", "59.94", "12.5"}) {
    const FrameRate rate = *FrameRate::parse(text);
    for (int first = -3; first < 1100; first += 53) {
      const Grid grid = Grid::framed(rate.time_of(first), rate.time_of(first + 97), rate, 1000);
      ASSERT_EQ(grid.size(), 98U) << text;
      for (int i = 0; i < 98; ++i)
        ASSERT_EQ(grid[i], rate.time_of(first + i)) << text << " frame " << first + i;
    }
  }
  EXPECT_EQ(FrameRate::parse("29.97")->seconds, 1001);
  EXPECT_FALSE(FrameRate::parse("24/0"));
}

TEST(Grid, TheLastStepSurvivesCoarseTimes) {
  EXPECT_EQ(Grid::framed(1.7e9 + 0.1, 1.7e9 + 0.4, {30, 1}, 100).size(), 10U);
}

}  // namespace
}  // namespace keyrail::test
