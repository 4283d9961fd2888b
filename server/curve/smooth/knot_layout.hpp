#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "curve/smooth/corridor.hpp"

namespace keyrail {

/// A spline's knots, a corridor with enough samples between them, and a weight for each sample.
class KnotLayout {
 public:
  enum class Change : std::uint8_t { none, split, join_previous };

  /// Starts with the knots that sharp joints need, and with at least `fewest_spans`. Here and in change(),
  /// more than `most_knots` throw TooMuch.
  KnotLayout(Corridor corridor, std::size_t fewest_spans, std::size_t most_knots);

  [[nodiscard]] const Corridor& corridor() const { return corridor_; }
  [[nodiscard]] const std::vector<double>& knots() const { return knots_; }
  [[nodiscard]] std::size_t spans() const { return knots_.size() - 1; }
  [[nodiscard]] std::span<double> weights() { return weights_; }
  [[nodiscard]] std::span<const double> weights() const { return weights_; }

  /// Takes one change for each span. Returns whether any knot came or went.
  bool change(const std::vector<Change>& changes);
  /// A new sample takes the lesser of its neighbours' weights. Returns whether any is new.
  bool add_samples(std::span<const double> times);

 private:
  void sample_every_span();
  [[nodiscard]] double middle_of(std::size_t span) const;

  std::vector<double> given_times_;  ///< The original's own keys or frames.
  std::vector<double> knots_;
  Corridor corridor_;
  std::vector<double> weights_;
  std::size_t most_knots_;
};

/// Throws TooMuch for a motion that no spline can follow, because its times cannot be divided finely enough.
[[noreturn]] void refuse_abrupt_motion();

}  // namespace keyrail
