#include <algorithm>
#include <cmath>

#include "curve/base/work_watch.hpp"
#include "curve/retime/timing/durations.hpp"

namespace keyrail {
namespace {

/// Bends use some of each limit, so speeding up and braking get only this share.
constexpr double kShareAlongPath = 0.7;

/// The highest steady speed in each interval.
std::vector<double> steady_speeds(const DurationProblem& problem) {
  const std::size_t count = problem.lengths.size();
  TimedPoints at_unit_speed(problem.chords);
  at_unit_speed.set_durations(problem.lengths);
  std::vector<double> speeds(count);
  for (std::size_t k = 0; k < count; ++k) {
    WorkWatch::step();
    const double bend =
        std::max(norm(at_unit_speed.acceleration(k)), norm(at_unit_speed.acceleration(k + 1)));
    double speed = std::min(problem.lengths[k] / problem.least[k], std::sqrt(problem.acceleration / bend));
    const double most_cubed = problem.jerk / norm(at_unit_speed.jerk(k));
    if (speed * speed * speed > most_cubed) speed = std::cbrt(most_cubed);
    speeds[k] = speed;
  }
  return speeds;
}

/// Lowers each speed to what can be reached from the one before it.
void speed_up_gently(const DurationProblem& problem, std::span<const double> lengths,
                     std::vector<double>& speeds) {
  const double most = kShareAlongPath * problem.acceleration;
  const double jerk = kShareAlongPath * problem.jerk;
  const std::size_t count = speeds.size();
  double acceleration = 0;
  for (std::size_t step = 1; step < (problem.chords.cyclic ? 2 * count : count); ++step) {
    const std::size_t before = (step - 1) % count;
    const std::size_t k = step % count;
    const double distance = (lengths[before] + lengths[k]) / 2;
    const double speed = speeds[before];
    double duration = distance / speed;
    if (jerk < kNoLimit && jerk * duration * duration * duration > 6 * distance)
      duration = std::cbrt(6 * distance / jerk);
    const double next = std::min(most, acceleration + jerk * duration);
    const double mean = jerk < kNoLimit ? (acceleration + next) / 2 : most;
    const double reached = std::sqrt(speed * speed + 2 * distance * mean);
    speeds[k] = std::min(speeds[k], reached);
    acceleration = std::clamp((speeds[k] * speeds[k] - speed * speed) / (2 * distance), 0.0, next);
    if (speeds[k] == reached) acceleration = next;
  }
}

}  // namespace

std::vector<double> guess_durations(const DurationProblem& problem) {
  std::vector<double> speeds = steady_speeds(problem);
  if (problem.acceleration < kNoLimit || problem.jerk < kNoLimit) {
    std::vector<double> lengths = problem.lengths;
    for (int pass = 0; pass < 2; ++pass) {
      speed_up_gently(problem, lengths, speeds);
      std::ranges::reverse(lengths);
      std::ranges::reverse(speeds);
    }
  }
  std::vector<double> durations(speeds.size());
  for (std::size_t k = 0; k < speeds.size(); ++k)
    durations[k] = std::max(problem.least[k], problem.lengths[k] / speeds[k]);
  return durations;
}

}  // namespace keyrail
