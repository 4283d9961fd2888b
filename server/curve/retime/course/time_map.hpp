#pragma once

#include <memory>
#include <vector>

#include "curve/retime/course/course.hpp"

namespace keyrail {

/// Which moment of the original a retimed move shows at each time. It never runs backwards.
class TimeMap {
 public:
  /// A stretch of the new time, over which the course's clock is a cubic.
  struct Piece {
    double time = 0;   ///< At its start.
    double from = 0;   ///< The place on the course at its start.
    double to = 0;     ///< And at its end.
    RisingCubic gain;  ///< Of the clock, by the share of the piece's time.
  };

  /// The pieces are in order, within the course's first lap. The last one lasts until `end`.
  TimeMap(std::shared_ptr<const Course> course, std::vector<Piece> pieces, double end);

  /// From the start to the end: the times between which the original's time passes at a rate that never
  /// jumps.
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] double start() const { return breaks_.front(); }
  [[nodiscard]] double end() const { return breaks_.back(); }

  /// The original's time, and how fast it passes. That is not finite where it cannot be known: at an instant
  /// where the original rested or had an unbounded speed.
  [[nodiscard]] Jet original_time(double time) const;
  [[nodiscard]] double new_time(double original) const;

 private:
  std::shared_ptr<const Course> course_;
  std::vector<Piece> pieces_;
  std::vector<double> clocks_;  ///< At the start of each piece.
  std::vector<double> breaks_;  ///< The pieces' ends.
  std::vector<double> knots_;
};

}  // namespace keyrail
