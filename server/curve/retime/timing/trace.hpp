#pragma once

// Follows a timed spline along the original path: which moment it shows when, and whether it stays near.

#include <cstddef>
#include <span>
#include <vector>

#include "curve/retime/course/time_map.hpp"
#include "curve/retime/timing/timed_points.hpp"

namespace keyrail {

/// A point of the original path that becomes a key.
struct Station {
  double place = 0;
  double distance = 0;
  double clock = 0;
  Vector position;
};

/// The spline through stations at given times. Its arguments must outlive it.
class Trace {
 public:
  /// `chords` are the steps between the stations.
  Trace(const Course& course, std::span<const Station> stations, const Chords& chords,
        std::span<const double> durations);

  [[nodiscard]] Vector position(std::size_t station) const { return Vector(row(positions_, station)); }
  [[nodiscard]] Vector velocity(std::size_t station) const { return Vector(row(velocities_, station)); }
  /// The share of an interval's time after which the spline has come as far as a place.
  [[nodiscard]] double share_at(std::size_t interval, double place) const;

  /// Appends the interval's part of the time map, with times that are shares of the interval. Returns whether
  /// the spline stays within `tolerance` of where that map puts the original. The map's clock never gains
  /// more than a second per second.
  bool map_interval(std::size_t interval, double tolerance, std::vector<TimeMap::Piece>& pieces) const;

 private:
  /// An end of a piece of the map.
  struct Mark {
    double share = 0;  ///< Of the interval's time.
    double place = 0;
    double clock = 0;
    double slope = 0;  ///< Of the clock, per second.
  };
  class Mapper;

  [[nodiscard]] std::span<const double> row(const std::vector<double>& rows, std::size_t station) const {
    return std::span(rows).subspan(station * dimension_, dimension_);
  }
  [[nodiscard]] RisingCubic progress(std::size_t interval) const;
  [[nodiscard]] Mark mark_at(std::size_t station, Side side) const;

  const Course* course_;
  std::span<const Station> stations_;
  std::span<const double> durations_;
  std::size_t dimension_;
  bool cyclic_;
  // At each station's time.
  std::vector<double> positions_;
  std::vector<double> velocities_;
  std::vector<double> distances_;
  std::vector<double> speeds_;  ///< Along the original path.
};

}  // namespace keyrail
