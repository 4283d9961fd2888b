// A divided difference of order n is zero on any polynomial of a lower degree. So a high one is nearly zero
// on a smooth motion, and what is left is noise (Gasser, Sroka and Jennen-Steinmetz 1986). Noise looks the
// same at every order, while a quick but smooth motion fades as the order rises.

#include "curve/analysis/baked.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

using Frame = SampledMotion::Frame;

/// The fewest steps that count as frames, and the longest median time between them, in seconds.
constexpr std::size_t kFewestFrames = 12;
constexpr double kLongestInterval = 0.126;
/// Slower frames need to be this many, and their noise at most this fraction of a step.
constexpr std::size_t kFewestSlowFrames = 24;
constexpr double kSlowFrameNoise = 0.05;
/// What most frames must be like, as a fraction of them all.
constexpr double kMost = 0.8;
/// Intervals within this fraction of the median are even.
constexpr double kEvenInterval = 0.1;

constexpr std::size_t kNoiseOrder = 6;
constexpr std::size_t kLowerOrder = 4;
/// It is noise if the higher order finds at least this fraction of what the lower one finds. At 24 frames per
/// second, that is whatever is faster than about 4 Hz.
constexpr double kWhiteness = 0.25;
/// Noise is visible from this fraction of the distance moved per frame.
constexpr double kVisibleNoise = 0.002;
/// Faster frames are thinned to about this interval, so that the frame rate does not decide what is jitter.
constexpr double kJudgedInterval = 1.0 / 24;
/// Noise is judged in windows of so many thinned frames, as it may come and go.
constexpr std::size_t kWindowFrames = 48;
/// The corridor for smoothing is this many times as wide as the largest noise.
constexpr double kCorridorMargin = 1.5;

/// Speed jumps where it changes by this fraction of itself, and this many times as much as it does nearby.
constexpr double kSpeedJumpShare = 0.2;
constexpr double kSpeedJumpRatio = 10;

double quantile(std::vector<double> numbers, double share) {
  if (numbers.empty()) return 0;
  const auto at =
      numbers.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(numbers.size() - 1));
  std::ranges::nth_element(numbers, at);
  return *at;
}

double median_interval(std::span<const FrameStep> steps) {
  std::vector<double> intervals;
  intervals.reserve(steps.size());
  for (const FrameStep& step : steps) intervals.push_back(step.to - step.from);
  return quantile(std::move(intervals), 0.5);
}

template <class Predicate>
bool holds_for_most(std::span<const FrameStep> steps, const Predicate& predicate) {
  return static_cast<double>(std::ranges::count_if(steps, predicate)) >=
         kMost * static_cast<double>(steps.size());
}

bool are_straight(std::span<const FrameStep> steps) {
  return holds_for_most(steps, [](const FrameStep& step) { return step.is_straight; });
}

bool is_in_cut(std::span<const FrameJump> cuts, double time, Side side) {
  const auto cut = side == Side::leaving ? std::ranges::upper_bound(cuts, time, {}, &FrameJump::to)
                                         : std::ranges::lower_bound(cuts, time, {}, &FrameJump::to);
  return cut != cuts.end() && (side == Side::leaving ? cut->from <= time : cut->from < time);
}

std::vector<SampledMotion::Run> runs_of(std::span<const FrameStep> steps, std::span<const FrameJump> cuts) {
  std::vector<SampledMotion::Run> runs;
  bool is_open = false;
  for (const FrameStep& step : steps) {
    if (!(step.to > step.from) || step.ends_in_jump || is_in_cut(cuts, step.from, Side::leaving)) {
      is_open = false;
      continue;
    }
    if (!std::exchange(is_open, true)) runs.push_back({{step.from, Vector(step.change.size())}});
    runs.back().push_back({step.to, runs.back().back().value + step.change});
  }
  return runs;
}

/// The divided difference of `order + 1` frames that lie `stride` apart, from the first on.
struct Difference {
  double size = 0;     ///< With the time from the first of the frames to the last as the unit of time.
  double gain = 0;     ///< What `size` would be for independent noise with a root mean square of 1.
  double seconds = 0;  ///< That unit of time.

  Difference(std::span<const Frame> frames, std::size_t order, std::size_t stride)
      : seconds(frames[order * stride].time - frames[0].time) {
    WorkWatch::step();
    Vector sum(frames[0].value.size());
    for (std::size_t j = 0; j <= order * stride; j += stride) {
      double product = 1;
      for (std::size_t k = 0; k <= order * stride; k += stride)
        product *= k == j ? 1 : (frames[j].time - frames[k].time) / seconds;
      for (std::size_t c = 0; c < sum.size(); ++c)
        sum[c] += (frames[j].value[c] - frames[0].value[c]) / product;
      gain += 1 / (product * product);
    }
    size = norm(sum);
    gain = std::sqrt(gain);
  }
};

/// An estimate of the noise from each place in the frames.
std::vector<double> noise_of(std::span<const Frame> frames, std::size_t order, std::size_t stride) {
  std::vector<double> noise;
  for (std::size_t i = 0; i + order * stride < frames.size(); ++i) {
    const Difference difference(frames.subspan(i), order, stride);
    if (std::isfinite(difference.size / difference.gain)) noise.push_back(difference.size / difference.gain);
  }
  return noise;
}

/// The mean distance between frames that lie `stride` apart. There must be two such.
double mean_step(std::span<const Frame> frames, std::size_t stride) {
  double sum = 0;
  for (std::size_t i = stride; i < frames.size(); ++i)
    sum += norm(frames[i].value - frames[i - stride].value);
  return sum / static_cast<double>(frames.size() - stride);
}

Jitter jitter_in(std::span<const Frame> window, std::size_t stride, double least) {
  constexpr std::size_t kFewestEstimates = 5;
  // A corner of the motion spoils the estimates around it. Only noise spoils more than three quarters of
  // them.
  constexpr double kQuartile = 0.25;
  const std::vector<double> high = noise_of(window, kNoiseOrder, stride);
  if (high.size() < kFewestEstimates) return {};
  const std::vector<double> low = noise_of(window, kLowerOrder, stride);
  const double noise = quantile(high, kQuartile);
  const double visible =
      std::max({least, kVisibleNoise * mean_step(window, stride), kWhiteness * quantile(low, kQuartile)});
  // Twice the stride catches the slower part of a shake.
  const double largest = std::max(quantile(low, 1), quantile(noise_of(window, kLowerOrder, 2 * stride), 1));
  return {noise > visible, window[window.size() / 2].time,
          norm(high) / std::sqrt(static_cast<double>(high.size())), kCorridorMargin * largest};
}

template <class AnyTrack>
std::optional<Frames> frames_if_baked(const AnyTrack& track) {
  if (track.curve().timeline().segments() < kFewestFrames) return std::nullopt;
  Frames frames{frame_steps(track)};
  if (!are_baked(frames.steps)) return std::nullopt;
  frames.cuts = unmarked_cuts(frames.steps);
  frames.apply_pacing(track.journey());
  return frames;
}

}  // namespace

void Frames::apply_pacing(const Journey& journey) {
  if (!journey.pacing().moves_keys()) return;
  const auto move = [&](auto& interval) {
    WorkWatch::step();
    interval.from = journey.paced_time(interval.from);
    interval.to = journey.paced_time(interval.to);
  };
  std::ranges::for_each(steps, move);
  std::ranges::for_each(cuts, move);
}

bool are_baked(std::span<const FrameStep> steps) {
  if (steps.size() < kFewestFrames) return false;
  const double interval = median_interval(steps);
  const bool is_straight = are_straight(steps);
  const bool is_even = holds_for_most(steps, [&](const FrameStep& step) {
    return std::abs(step.to - step.from - interval) <= kEvenInterval * interval;
  });
  if (interval <= kLongestInterval) return is_straight || is_even;
  if (!is_straight || !is_even || steps.size() < kFewestSlowFrames) return false;
  const std::vector<SampledMotion::Run> runs = runs_of(steps, {});
  const auto longest = std::ranges::max_element(runs, {}, &SampledMotion::Run::size);
  return longest != runs.end() && longest->size() >= kFewestFrames &&
         quantile(noise_of(*longest, kLowerOrder, 1), kMost) <= kSlowFrameNoise * mean_step(*longest, 1);
}

std::optional<Frames> baked_frames(const Track& track) { return frames_if_baked(track); }
std::optional<Frames> baked_frames(const RotationTrack& track) { return frames_if_baked(track); }

Quantity outside_cuts(Quantity quantity, std::span<const FrameJump> cuts) {
  if (cuts.empty()) return quantity;
  return [quantity = std::move(quantity), cuts](double time, Side side) {
    return is_in_cut(cuts, time, side) ? 0 : quantity(time, side);
  };
}

SampledMotion::SampledMotion(std::span<const FrameStep> steps, std::span<const FrameJump> cuts)
    : runs_(runs_of(steps, cuts)), interval_(median_interval(steps)), is_straight_(are_straight(steps)) {}

Peak SampledMotion::peak(std::size_t order) const {
  Peak best;
  for (const Run& run : runs_) {
    for (std::size_t i = 0; is_straight_ && i + order < run.size(); ++i) {
      const Difference difference({run.data() + i, order + 1}, order, 1);
      double derivative = difference.size;
      for (std::size_t k = 1; k <= order; ++k) derivative *= static_cast<double>(k) / difference.seconds;
      if (derivative > best.value) best = {run[i].time + difference.seconds / 2, derivative};
    }
  }
  return best;
}

Jitter SampledMotion::jitter(double least) const {
  Jitter worst;
  for (const Run& run : runs_) {
    // An odd stride still sees frames that alternate between two values.
    const std::size_t widest = run.size() / (2 * kNoiseOrder);
    const double wanted = std::min(kJudgedInterval / interval_, static_cast<double>(widest));
    const std::size_t stride = static_cast<std::size_t>(wanted) | 1U;
    const std::size_t size = std::min(run.size(), kWindowFrames * stride);
    for (std::size_t first = 0; first + size / 2 < run.size(); first += size / 2) {
      Jitter here =
          jitter_in(std::span(run).subspan(std::min(first, run.size() - size), size), stride, least);
      // Any visible jitter outranks all that is not, and then only the visible sets the corridor.
      if (worst.is_visible && !here.is_visible) continue;
      const double tolerance =
          here.is_visible == worst.is_visible ? std::max(here.tolerance, worst.tolerance) : here.tolerance;
      if (here.is_visible != worst.is_visible || here.size > worst.size) worst = here;
      worst.tolerance = tolerance;
    }
  }
  return worst;
}

std::vector<SpeedJump> SampledMotion::speed_jumps() const {
  std::vector<SpeedJump> jumps;
  for (const Run& run : runs_) {
    const auto speed = [&](std::size_t i) {
      return norm(run[i + 1].value - run[i].value) / (run[i + 1].time - run[i].time);
    };
    const double mean_speed = mean_step(run, 1) / interval_;
    // The jump may fall anywhere in step i, so the steps on either side of that are compared.
    for (std::size_t i = 3; i + 4 < run.size(); ++i) {
      WorkWatch::step();
      const double before = speed(i - 1);
      const double after = speed(i + 1);
      const double nearby = std::max({std::abs(before - speed(i - 2)), std::abs(speed(i - 2) - speed(i - 3)),
                                      std::abs(speed(i + 2) - after), std::abs(speed(i + 3) - speed(i + 2))});
      const double least = kSpeedJumpShare * std::max({before, after, mean_speed});
      if (std::abs(after - before) <= std::max(least, kSpeedJumpRatio * nearby)) continue;
      const bool is_early = std::abs(speed(i) - before) > std::abs(speed(i) - after);
      jumps.push_back({run[is_early ? i : i + 1].time, before, after, run[i + 1].time - run[i].time});
      ++i;
    }
  }
  return jumps;
}

}  // namespace keyrail
