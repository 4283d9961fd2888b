#include "curve/retime/timing/run.hpp"

#include <algorithm>

#include <cmath>
#include <limits>
#include <numeric>

#include "curve/base/error.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

/// The gap is probed, so only this share of the tolerance is used.
constexpr double kUsableTolerance = 0.8;
// The shares of the duration that are wasted: by a guess, by a solution after stations were added, and at
// last.
constexpr double kGuessWaste = 0.06;
constexpr double kRefinedWaste = 0.02;
constexpr double kFinalWaste = 1e-4;
/// The duration with no jerk limit is only reported, so it needs fewer digits.
constexpr double kBoundWaste = 4e-4;

}  // namespace

Run::Run(const Course& course, const LimitOptions& options, std::size_t from, std::size_t to)
    : course_(&course), options_(&options) {
  problem_.chords.dimension = course.move().position->dimension();
  problem_.chords.cyclic = !course.stops_at(from);
  problem_.acceleration = options.limits.acceleration;
  problem_.jerk = options.limits.jerk;
  place_first_stations(static_cast<double>(from), static_cast<double>(to));

  pose_problem();
  refine(std::vector<bool>(intervals(), true), Timing::guessed);
  solve();
}

double Run::least_duration(std::size_t k) const {
  // Rounding a key's value may change the acceleration or the jerk by about this share of its limit.
  constexpr double kRoundingShare = 1e-4;
  // Keys are at least this many of the smallest steps of their times apart.
  constexpr double kTimeSteps = 256;
  // Leaving a rest takes at least this share of the time that the limits would need for the whole interval.
  constexpr double kShareAtRest = 0.25;
  constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
  const MotionLimits& limits = options_->limits;
  const std::vector<double>& knots = course_->move().knots;
  double least =
      std::max({clock_gain(k), kTimeSteps * kEpsilon * (std::abs(knots.front()) + stations_.back().clock)});
  double distance = kEpsilon * norm(stations_[k].position) / kRoundingShare;
  if (!problem_.chords.cyclic && (k == 0 || k + 1 == intervals())) distance += kShareAtRest * length(k);
  if (least * least * limits.acceleration < distance) least = std::sqrt(distance / limits.acceleration);
  if (least * least * least * limits.jerk < distance) least = std::cbrt(distance / limits.jerk);
  return least;
}

void Run::pose_problem() {
  const std::size_t count = intervals();
  const std::size_t width = problem_.chords.dimension;
  problem_.chords.steps.resize(count * width);
  for (std::vector<double>* numbers : {&problem_.lengths, &problem_.least, &problem_.top_speeds})
    numbers->resize(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t c = 0; c < width; ++c)
      problem_.chords.steps[k * width + c] = stations_[k + 1].position[c] - stations_[k].position[c];
    problem_.lengths[k] =
        std::max(length(k), std::numeric_limits<double>::epsilon() * stations_.back().distance);
    problem_.least[k] = least_duration(k);
  }
  // Nowhere may it be faster than if every interval took its least time. Without this, it would overshoot
  // that speed just before it brakes.
  TimedPoints quickest(problem_.chords);
  quickest.set_durations(problem_.least);
  for (std::size_t k = 0; k < count; ++k) {
    const double speed = std::max(norm(quickest.velocity(k)), problem_.lengths[k] / problem_.least[k]);
    problem_.top_speeds[k] = std::min(options_->limits.speed, speed);
  }
}

std::vector<bool> Run::map_all() {
  const Trace trace(*course_, stations_, problem_.chords, durations_);
  std::vector<bool> strays(intervals());
  map_.clear();
  map_starts_.assign(1, 0);
  for (std::size_t k = 0; k < intervals(); ++k) {
    strays[k] = !trace.map_interval(k, kUsableTolerance * options_->tolerance, map_);
    map_starts_.push_back(map_.size());
  }
  return strays;
}

void Run::solve() {
  constexpr int kMostRounds = 40;
  Waste waste{kGuessWaste, kFinalWaste};
  for (int round = 0;; ++round) {
    minimise_durations(problem_, waste, durations_);
    waste.at_first = kRefinedWaste;
    const std::vector<bool> strays = map_all();
    const auto stray = std::ranges::find(strays, true);
    if (stray == strays.end()) return;
    const double time =
        course_->time(stations_[static_cast<std::size_t>(stray - strays.begin())].place, Side::leaving);
    const std::size_t before = intervals();
    refine(std::vector<bool>(before, true), Timing::solved);
    if (intervals() == before || round == kMostRounds) {
      throw TooMuch("Near time " + roughly(time) +
                    " the path cannot be followed within the tolerance. Raise the tolerance.");
    }
  }
}

double Run::cost_of_jerk_limit() const {
  const double duration = std::accumulate(durations_.begin(), durations_.end(), 0.0);
  if (problem_.jerk == kNoLimit) return 0;
  DurationProblem problem = problem_;
  problem.jerk = kNoLimit;
  std::vector<double> durations = durations_;
  minimise_durations(problem, {kGuessWaste, kBoundWaste}, durations);
  return std::max(0.0, duration - std::accumulate(durations.begin(), durations.end(), 0.0));
}

}  // namespace keyrail
