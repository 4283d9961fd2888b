// Where a run's stations are. They are as far apart as the tolerance allows, because the spline rounds a
// corner or a jump in curvature over about two intervals, and a wider rounding can be taken faster.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/retime/timing/run.hpp"

namespace keyrail {

Station Run::station_at(double place, Side side) const {
  return {place, course_->reading(Gauge::distance, place), course_->reading(Gauge::clock, place),
          course_->position(place, side)};
}

/// Halfway by the gauge, or at a corner near there. So the stations of baked frames are frames.
double Run::splitting_place(const Station& from, const Station& to, Gauge gauge) const {
  constexpr double kFarthestCorner = 0.2;  // From the middle, as a share of the interval.
  const double low = gauge == Gauge::distance ? from.distance : from.clock;
  const double high = gauge == Gauge::distance ? to.distance : to.clock;
  const double middle = (low + high) / 2;
  const double halfway = course_->place_of(gauge, middle, from.place, to.place);
  double best = halfway;
  double nearest = kFarthestCorner * (high - low);
  for (const double way : {-1.0, 1.0}) {
    for (double place = std::floor(halfway) + (way > 0 ? 1 : 0); place > from.place && place < to.place;
         place += way) {
      const double apart = std::abs(course_->reading(gauge, place) - middle);
      if (apart >= nearest) break;
      if (course_->boundary(static_cast<std::size_t>(place)) != Course::Boundary::corner) continue;
      nearest = apart;
      best = place;
    }
  }
  return best;
}

void Run::place_first_stations(double from, double to) {
  constexpr double kLongestShare = 0.09;
  // The interval beside a rest is no longer than these shares of the run and of the tolerance.
  constexpr double kShareOfRun = 1.0 / 8192;
  constexpr double kShareOfTolerance = 0.5;
  stations_ = {station_at(from), station_at(to, Side::arriving)};
  const double length = stations_.back().distance - stations_.front().distance;
  if (problem_.chords.cyclic) stations_.back().position = stations_.front().position;
  // The retimed move starts at the seam, so a run that crosses it has a station there.
  const auto seam = static_cast<double>(course_->pieces());
  if (from < seam && seam < to) stations_.insert(stations_.begin() + 1, station_at(seam));

  const auto halve = [&](std::size_t k) {
    const double place = splitting_place(stations_[k], stations_[k + 1], Gauge::distance);
    if (place <= stations_[k].place || place >= stations_[k + 1].place) return false;
    stations_.insert(stations_.begin() + static_cast<std::ptrdiff_t>(k) + 1, station_at(place));
    return true;
  };
  for (std::size_t k = 0; k < intervals();) {
    if (this->length(k) <= kLongestShare * length || !halve(k)) ++k;
  }
  constexpr std::size_t kFewestIntervals = 8;
  if (intervals() < kFewestIntervals)
    throw TooMuch("A part of the path is too short for its times to tell apart. Spread its keys out.");
  if (problem_.chords.cyclic) return;
  const double beside_rest = std::min(kShareOfRun * length, kShareOfTolerance * options_->tolerance);
  while (this->length(0) > beside_rest && halve(0)) continue;
  while (this->length(intervals() - 1) > beside_rest && halve(intervals() - 1)) continue;
}

/// Whether an interval is too long for good timing, however near to the path it stays.
bool Run::is_coarse(std::size_t k) const {
  // An interval may be this many times as long as its neighbour, in length and in time. Lengths count only if
  // it also takes clearly longer, since they grow quickly after a rest.
  constexpr double kUnevenLengths = 2.5;
  constexpr double kUnevenDurations = 4;
  constexpr double kClearlyLonger = 1.2;
  // In a bend, the velocity's control points are longer than it by an eighth of the square of the turn from
  // one interval to the next. This cosine keeps that under 0.5%. It matters only near the limit on speed, and
  // a bend under kSmallestBend tolerances long is a rounded corner, which is best left wide.
  constexpr double kSharpestTurn = 0.98;
  constexpr double kNearTopSpeed = 0.9;
  constexpr double kSmallestBend = 40;
  const std::size_t count = intervals();
  if (!problem_.chords.cyclic && (k == 0 || k + 1 == count)) return false;
  const std::size_t width = problem_.chords.dimension;
  const auto chord = [&](std::size_t i) {
    return std::span(problem_.chords.steps).subspan(i * width, width);
  };
  const std::vector<double>& lengths = problem_.lengths;
  // Far under the tolerance, lengths are noise.
  const bool is_long = lengths[k] > options_->tolerance;
  bool bends = lengths[k] > kSmallestBend * options_->tolerance &&
               lengths[k] > kNearTopSpeed * options_->limits.speed * durations_[k];
  for (const std::size_t other : {(k + count - 1) % count, (k + 1) % count}) {
    if (durations_[k] > kUnevenDurations * durations_[other]) return true;
    if (is_long && lengths[k] > kUnevenLengths * lengths[other] &&
        durations_[k] > kClearlyLonger * durations_[other])
      return true;
    bends = bends &&
            dot(Vector(chord(k)), Vector(chord(other))) < kSharpestTurn * norm(chord(k)) * norm(chord(other));
  }
  return bends;
}

std::vector<bool> Run::split(const std::vector<bool>& chosen, const Trace& trace) {
  // An interval that takes less than this many times its least is halved by the clock, not by distance.
  constexpr double kNearlyLeast = 1.2;
  constexpr double kSmallestShare = 0.1;
  constexpr std::size_t kReach = 2;
  const auto count = static_cast<std::size_t>(std::ranges::count(chosen, true));
  if (count == 0) return {};
  std::vector<Station> stations;
  stations.reserve(stations_.size() + count);
  std::vector<double> durations;
  std::vector<std::size_t> added;
  for (std::size_t k = 0; k < intervals(); ++k) {
    const Station& from = stations_[k];
    const Station& to = stations_[k + 1];
    stations.push_back(from);
    const Gauge gauge = durations_[k] < kNearlyLeast * clock_gain(k) ? Gauge::clock : Gauge::distance;
    const double place = chosen[k] ? splitting_place(from, to, gauge) : from.place;
    double share = 0;
    if (place > from.place && place < to.place) {
      added.push_back(stations.size());
      const Station& middle = stations.emplace_back(station_at(place));
      share = std::clamp(trace.share_at(k, place), kSmallestShare, 1 - kSmallestShare);
      share = std::min(std::max(share, (middle.clock - from.clock) / durations_[k]),
                       1 - (to.clock - middle.clock) / durations_[k]);
      durations.push_back(share * durations_[k]);
    }
    durations.push_back((1 - share) * durations_[k]);
  }
  if (added.empty()) return {};
  stations.push_back(stations_.back());
  if (stations.size() > options_->most_keys)
    throw TooMuch("The tolerance needs more keys than a track may have. Raise it.");
  stations_ = std::move(stations);
  durations_ = std::move(durations);
  pose_problem();
  for (std::size_t k = 0; k < intervals(); ++k) durations_[k] = std::max(durations_[k], problem_.least[k]);

  std::vector<bool> changed(intervals());
  for (const std::size_t station : added) {
    for (std::size_t i = 0; i < 2 * (kReach + 1); ++i)
      changed[(station + intervals() + i - kReach - 1) % intervals()] = true;
  }
  return changed;
}

void Run::refine(std::vector<bool> unchecked, Timing timing) {
  constexpr int kMostRounds = 80;
  // The share of the tolerance to aim for, which leaves some for the change of timing that follows.
  constexpr double kShareOfTolerance = 0.6;
  const double tolerance = kShareOfTolerance * options_->tolerance;
  std::vector<TimeMap::Piece> map;
  for (int round = 0; round < kMostRounds && !unchecked.empty(); ++round) {
    if (timing == Timing::guessed) durations_ = guess_durations(problem_);
    const Trace trace(*course_, stations_, problem_.chords, durations_);
    std::vector<bool> chosen(intervals());
    for (std::size_t k = 0; k < intervals(); ++k) {
      map.clear();
      chosen[k] = unchecked[k] && (is_coarse(k) || !trace.map_interval(k, tolerance, map));
    }
    unchecked = split(chosen, trace);
  }
}

}  // namespace keyrail
