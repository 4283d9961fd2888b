#pragma once

#include <cstddef>
#include <vector>

#include "curve/retime/timing/durations.hpp"
#include "curve/retime/timing/trace.hpp"

namespace keyrail {

/// A part of a course in which the position moves: from one rest to the next, or round a whole closed path.
/// It chooses stations on the path, and the time from each to the next.
class Run {
 public:
  /// `from` and `to` are the indices of pieces. The course and the options must outlive this. Throws TooMuch.
  Run(const Course& course, const LimitOptions& options, std::size_t from, std::size_t to);

  [[nodiscard]] const std::vector<Station>& stations() const { return stations_; }
  [[nodiscard]] const Chords& chords() const { return problem_.chords; }
  [[nodiscard]] const std::vector<double>& durations() const { return durations_; }
  /// The time map of interval k, with times that are shares of the interval.
  [[nodiscard]] std::span<const TimeMap::Piece> map(std::size_t k) const {
    return std::span(map_).subspan(map_starts_[k], map_starts_[k + 1] - map_starts_[k]);
  }
  /// The seconds that the same stations would save with no limit on jerk.
  [[nodiscard]] double cost_of_jerk_limit() const;

 private:
  [[nodiscard]] std::size_t intervals() const { return stations_.size() - 1; }
  [[nodiscard]] double length(std::size_t k) const {
    return stations_[k + 1].distance - stations_[k].distance;
  }
  [[nodiscard]] double clock_gain(std::size_t k) const { return stations_[k + 1].clock - stations_[k].clock; }
  [[nodiscard]] Station station_at(double place, Side side = Side::leaving) const;

  // In run.cpp: timing.
  /// Finds the least durations, and adds stations until the spline stays within the tolerance.
  void solve();
  void pose_problem();
  [[nodiscard]] double least_duration(std::size_t k) const;
  /// Makes the whole time map, and returns the intervals that stray.
  std::vector<bool> map_all();

  // In run_stations.cpp: where the stations are.
  void place_first_stations(double from, double to);
  [[nodiscard]] double splitting_place(const Station& from, const Station& to, Gauge gauge) const;
  [[nodiscard]] bool is_coarse(std::size_t k) const;
  /// Halves the chosen intervals where it can. Returns the intervals whose spline that changes, if any.
  std::vector<bool> split(const std::vector<bool>& chosen, const Trace& trace);
  enum class Timing : bool { guessed, solved };
  /// Checks the intervals in `unchecked`, and halves them until all are fine for the present timing.
  void refine(std::vector<bool> unchecked, Timing timing);

  const Course* course_;
  const LimitOptions* options_;
  std::vector<Station> stations_;
  std::vector<double> durations_;
  DurationProblem problem_;
  std::vector<TimeMap::Piece> map_;
  std::vector<std::size_t> map_starts_;
};

}  // namespace keyrail
