// The least jerk within a corridor is a convex problem. Its solution is a smoothing spline in which each
// sample's weight is its Lagrange multiplier: zero inside the corridor, and just enough where it touches the
// wall. The weights are found as in Lawson's algorithm: each is multiplied, again and again, by how far out
// its sample is. Every fit is one banded solve.
//
// The weights also show where knots are needed. The sum of a span's weights says how much jerk more room
// there would save. A span is split when that sum passes its capacity, because a knot then buys a noticeably
// calmer motion.

#include "curve/smooth/least_jerk.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "curve/smooth/knot_layout.hpp"

namespace keyrail {
namespace {

/// The weights aim for this share of the radius. The rest allows for their error, and for times between
/// samples.
constexpr double kAim = 0.98;
/// The first knots are those with which plain least squares comes within this many radii.
constexpr double kRoughGap = 2;

/// A span's capacity is the first of these over its length to the fifth, which is the weight that bends it by
/// about a radius, plus the second times the integral of the squared jerk near it. Lower ones give more keys
/// and less jerk.
constexpr double kStiffness = 150;
constexpr double kShareOfJerk = 0.1;
/// Weights as shares of a span's capacity: at the start, below which it is joined to its neighbour, above
/// which it is split even in the last rounds, and the most that it is given.
constexpr double kFirstLoad = 0.1;
constexpr double kJoinLoad = 0.3;
constexpr double kOverload = 4;
constexpr double kMostLoad = 100;
/// Over a span's length to the fifth: the least weight that it keeps, so that the equations always have one
/// solution.
constexpr double kLeastWeight = 1e-3;

constexpr int kFitsPerRound = 8;
/// In the first rounds knots come and go. After them, rounds go on until the spline is inside the corridor.
constexpr int kShapingRounds = 5;
constexpr int kMostRounds = 200;

double fifth_power(double x) { return x * x * x * x * x; }

std::size_t fewest_spans(const MoveEnds& ends) {
  const auto needs_four = [](const MoveEnd& end) {
    return end.kind == MoveEnd::Kind::at_rest || end.kind == MoveEnd::Kind::closed;
  };
  return needs_four(ends.first) || needs_four(ends.last) ? 4 : 1;
}

class Search {
 public:
  Search(Corridor corridor, const MoveEnds& ends, std::size_t most_keys)
      : fewest_spans_(fewest_spans(ends)),
        layout_(std::move(corridor), fewest_spans_, most_keys),
        spline_(layout_.corridor(), ends) {}

  Smoothed run(const Progress& progress) && {
    split_until_roughly_inside();
    spread_weights();
    for (int round = 0; round < kShapingRounds; ++round) {
      if (progress) progress((round + 1.0) / (kShapingRounds + 3));
      balance(Weights::any);
      reshape(round);
    }
    for (int round = 0; round < kMostRounds; ++round) {
      // Weights that only rise cannot swing to and fro, so the search ends.
      balance(round == 0 ? Weights::any : Weights::rising);
      if (std::optional<Smoothed> result = finish(round)) return std::move(*result);
    }
    refuse_abrupt_motion();
  }

 private:
  using Change = KnotLayout::Change;
  enum class Weights : bool { any, rising };

  [[nodiscard]] const Corridor& corridor() const { return layout_.corridor(); }
  [[nodiscard]] std::size_t spans() const { return layout_.spans(); }

  template <class Numbers>
  [[nodiscard]] auto of_span(Numbers&& numbers, std::size_t span) const {
    const std::size_t first = spline_.first_sample(span);
    return std::span(numbers).subspan(first, spline_.first_sample(span + 1) - first);
  }
  [[nodiscard]] double widest_gap(std::size_t span) const {
    const std::span<const double> all = spline_.squared_gaps();
    return std::sqrt(std::ranges::max(of_span(all, span)));
  }
  [[nodiscard]] double weight_of(std::size_t span) const {
    const std::span<const double> weights = of_span(layout_.weights(), span);
    return std::accumulate(weights.begin(), weights.end(), 0.0);
  }
  [[nodiscard]] double capacity(std::size_t span) const {
    return kStiffness / fifth_power(spline_.length(span)) + kShareOfJerk * nearby_jerk_[span];
  }

  void measure_jerk() {
    std::vector<double> integrals(spans() + 2);
    for (std::size_t span = 0; span < spans(); ++span) {
      const Vector jerk = spline_.jerk(span);
      integrals[span + 1] = dot(jerk, jerk) * spline_.length(span);
    }
    nearby_jerk_.resize(spans());
    for (std::size_t span = 0; span < spans(); ++span)
      nearby_jerk_[span] = std::max({integrals[span], integrals[span + 1], integrals[span + 2]});
  }

  void rebuild() {
    spline_.set_knots(layout_.knots());
    growth_.assign(layout_.weights().size(), 1);
  }

  void spread_weights() {
    measure_jerk();
    for (std::size_t span = 0; span < spans(); ++span) {
      const std::span<double> weights = of_span(layout_.weights(), span);
      std::ranges::fill(weights, kFirstLoad * capacity(span) / static_cast<double>(weights.size()));
    }
    spline_.fit(layout_.weights());
  }

  /// With weights so large that the jerk has no say.
  void fit_least_squares() {
    constexpr double kOverwhelming = 1e15;
    double shortest = 1;
    for (std::size_t span = 0; span < spans(); ++span) shortest = std::min(shortest, spline_.length(span));
    std::ranges::fill(layout_.weights(), kOverwhelming / fifth_power(shortest));
    spline_.fit(layout_.weights());
  }

  void split_until_roughly_inside() {
    // A sharp feature drags the spans beside it out too, so only the worse ones of a neighbourhood are split.
    constexpr double kAmongTheWorst = 0.5;
    std::vector<Change> changes;
    do {
      rebuild();
      fit_least_squares();
      std::vector<double> gaps(spans() + 2);
      for (std::size_t span = 0; span < spans(); ++span) gaps[span + 1] = widest_gap(span);
      changes.assign(spans(), Change::none);
      for (std::size_t span = 0; span < spans(); ++span) {
        if (gaps[span + 1] > std::max(kRoughGap, kAmongTheWorst * std::max(gaps[span], gaps[span + 2])))
          changes[span] = Change::split;
      }
    } while (layout_.change(changes));
  }

  void reweigh(std::size_t span, Weights change) {
    constexpr double kFastestGrowth = 8;
    const std::span<const double> all_gaps = spline_.squared_gaps();
    const std::span<const double> gaps = of_span(all_gaps, span);
    const std::span<double> weights = of_span(layout_.weights(), span);
    const std::span<double> growth = of_span(growth_, span);
    const double slowest = change == Weights::rising ? 1 : 1 / kFastestGrowth;
    const double least =
        kLeastWeight / fifth_power(spline_.length(span)) / static_cast<double>(weights.size());
    double total = 0;
    std::size_t worst = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      // Part of the last growth carries over, as momentum, which saves most of the fits.
      growth[i] = std::clamp(gaps[i] * (1 / (kAim * kAim)) * std::sqrt(growth[i]), slowest, kFastestGrowth);
      weights[i] = std::max(weights[i] * growth[i], least);
      total += weights[i];
      if (gaps[i] > gaps[worst]) worst = i;
    }
    // A weight that has faded would take long to grow back when its sample leaves the corridor.
    const double excess = std::min(1.0, std::sqrt(gaps[worst]) / kAim - 1);
    weights[worst] = std::max(weights[worst], excess * total);
    if (total <= kMostLoad * capacity(span)) return;
    for (double& weight : weights) weight *= kMostLoad * capacity(span) / total;
  }

  void balance(Weights change) {
    measure_jerk();
    for (int fit = 0; fit < kFitsPerRound; ++fit) {
      for (std::size_t span = 0; span < spans(); ++span) reweigh(span, change);
      spline_.fit(layout_.weights());
    }
  }

  [[nodiscard]] bool can_join_previous(std::size_t span) const {
    // Without a knot at which the jerk changes by j, a span of length h is off by about j h^3 / this.
    constexpr double kShiftDivisor = 200;
    constexpr double kLargestShift = 0.3;  // In radii.
    const double length = spline_.length(span - 1) + spline_.length(span);
    const double joined_capacity = kStiffness / fifth_power(length) +
                                   kShareOfJerk * std::max(nearby_jerk_[span - 1], nearby_jerk_[span]);
    const double shift =
        norm(spline_.jerk(span) - spline_.jerk(span - 1)) * length * length * length / kShiftDivisor;
    return weight_of(span - 1) + weight_of(span) < kJoinLoad * joined_capacity && shift < kLargestShift;
  }

  void reshape(int round) {
    const bool may_join = round > 0 && round + 2 < kShapingRounds;
    std::vector<Change> changes(spans(), Change::none);
    std::size_t left = spans();
    for (std::size_t span = 0; span < spans(); ++span) {
      if (weight_of(span) > capacity(span)) {
        changes[span] = Change::split;
      } else if (may_join && span > 0 && changes[span - 1] == Change::none && left > fewest_spans_ &&
                 can_join_previous(span)) {
        changes[span] = Change::join_previous;
        --left;
      }
    }
    if (!layout_.change(changes)) return;
    rebuild();
    spline_.fit(layout_.weights());
  }

  [[nodiscard]] bool cannot_get_inside(std::size_t span, int round) const {
    const double too_much =
        round < 2 ? kOverload * capacity(span) : kStiffness / fifth_power(spline_.length(span));
    return widest_gap(span) > 1 && weight_of(span) > too_much;
  }

  /// Adds samples to the spans whose real error is above what their samples show, and near the tolerance.
  bool sample_unseen(std::span<const double> errors) {
    constexpr double kUnseen = 0.005;  // A share of the tolerance.
    std::vector<double> times;
    for (std::size_t span = 0; span < errors.size(); ++span) {
      const double error = errors[span] / corridor().tolerance;
      if (error <= 1 - kUnseen || error <= widest_gap(span) + kUnseen) continue;
      for (std::size_t i = spline_.first_sample(span); corridor().path.times[i] < layout_.knots()[span + 1];
           ++i)
        times.push_back(corridor().middle(i));
    }
    return layout_.add_samples(times);
  }

  /// The result, if it is within the corridor at every time. If not, adds the samples and knots that it
  /// lacks.
  std::optional<Smoothed> finish(int round) {
    // The exact check costs as much as a round, so it mostly waits until the samples are inside.
    constexpr int kRoundsPerCheck = 4;
    const double widest = std::sqrt(std::ranges::max(spline_.squared_gaps()));
    Smoothed result{spline_.keys()};
    std::vector<double> errors;
    if (widest <= 1 || round % kRoundsPerCheck == 0) {
      errors = corridor().errors(result.keys, kAim * std::min(widest, 1.0) * corridor().tolerance);
      result.max_error = std::ranges::max(errors);
    }
    bool is_done = !errors.empty() && result.max_error <= corridor().tolerance;
    std::vector<Change> changes(spans(), Change::none);
    for (std::size_t span = 0; span < spans(); ++span) {
      // Players that mend a quaternion's sign would take half a turn or more the other way round.
      const bool turns_too_far = corridor().metric == Metric::rotation &&
                                 dot(result.keys[span].value, result.keys[span + 1].value) <= 0;
      if (turns_too_far || cannot_get_inside(span, round)) changes[span] = Change::split;
      is_done = is_done && !turns_too_far;
    }
    if (is_done) return result;
    const bool has_new_samples = sample_unseen(errors);
    if (layout_.change(changes) || has_new_samples) {
      rebuild();
      spline_.fit(layout_.weights());
    }
    return std::nullopt;
  }

  std::size_t fewest_spans_;
  KnotLayout layout_;
  SmoothingSpline spline_;
  std::vector<double> growth_;  ///< What each weight was last multiplied by.
  /// For each span, the largest integral of the squared jerk over it or over one beside it.
  std::vector<double> nearby_jerk_;
};

}  // namespace

Smoothed least_jerk(Corridor corridor, const MoveEnds& ends, std::size_t most_keys,
                    const Progress& progress) {
  return Search(std::move(corridor), ends, most_keys).run(progress);
}

}  // namespace keyrail
