#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "curve/retime/move_peaks.hpp"
#include "curve/retime/timing/run.hpp"

namespace keyrail {

struct Retiming {
  /// Hermite keys with their tangents and cuts. It has none if the move has no position.
  TrackSpec position;
  TimeMap map;
};

/// Retimes the position of a move whose span takes time, and says how its other channels keep step.
class Retimer {
 public:
  /// Both must outlive this. Throws TooMuch, as do the functions below.
  Retimer(const Move& move, const LimitOptions& options);

  /// The best timing, slowed evenly by `stretch`.
  [[nodiscard]] Retiming retiming(double stretch);
  /// Slows parts of the latest retiming, which come in order. Returns whether the position moves in any.
  bool slow_down(std::span<const Excess> excesses);
  /// Of the latest retiming, before its stretch.
  [[nodiscard]] double duration_without_jerk_limit() const;

 private:
  /// The course from one stop to the next.
  struct Part {
    std::size_t from = 0;
    std::size_t to = 0;
    std::optional<Run> run;     ///< Empty where the position holds.
    std::vector<double> times;  ///< When each of the run's intervals started, in the latest retiming.
  };
  class Writer;

  std::shared_ptr<const Course> course_;
  const LimitOptions* options_;
  std::vector<Part> parts_;
  double holds_ = 0;  ///< Their total duration.
};

}  // namespace keyrail
