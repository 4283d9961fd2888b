#pragma once

#include <memory>
#include <optional>
#include <vector>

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
  [[nodiscard]] Retiming retiming(double stretch) const;
  /// The seconds that the best timing would save with no limit on jerk.
  [[nodiscard]] double cost_of_jerk_limit() const;

 private:
  /// The course from one stop to the next.
  struct Part {
    std::size_t from = 0;
    std::size_t to = 0;
    std::optional<Run> run;  ///< Empty where the position holds.
  };
  class Writer;

  std::shared_ptr<const Course> course_;
  const LimitOptions* options_;
  std::vector<Part> parts_;
};

}  // namespace keyrail
