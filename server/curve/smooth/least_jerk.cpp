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
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/smooth/sharp_knots.hpp"

namespace keyrail {
namespace {

/// The weights aim for this share of the radius. The rest allows for their error, and for times between
/// samples.
constexpr double kAim = 0.98;
/// The first knots are those with which plain least squares comes within this many radii.
constexpr double kRoughGap = 2;
constexpr double kSamplesPerSpan = 5;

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

[[noreturn]] void refuse_abrupt() {
  throw TooMuch(
      "The motion changes too abruptly to smooth within the tolerance. Raise it, or mark a cut there.");
}

class Search {
 public:
  Search(Corridor corridor, const MoveEnds& ends, std::size_t most_keys)
      : given_times_(corridor.path.times),
        knots_(sharp_knots(corridor)),
        corridor_(with_curves_sampled(std::move(corridor))),
        ends_(ends),
        most_keys_(most_keys) {
    corridor_.add_samples(knots_);
    weights_.resize(corridor_.pieces() + 1);
  }

  Smoothed run(const Progress& progress) && {
    place_first_knots();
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
    refuse_abrupt();
  }

 private:
  [[nodiscard]] std::size_t spans() const { return knots_.size() - 1; }

  template <class Numbers>
  [[nodiscard]] auto of_span(Numbers& numbers, std::size_t span) const {
    const std::size_t first = spline_->first_sample(span);
    return std::span(numbers).subspan(first, spline_->first_sample(span + 1) - first);
  }
  [[nodiscard]] double widest_gap(std::size_t span) const {
    const std::span<const double> all = spline_->squared_gaps();
    return std::sqrt(std::ranges::max(of_span(all, span)));
  }
  [[nodiscard]] double weight_of(std::size_t span) const {
    const std::span<const double> weights = of_span(weights_, span);
    return std::accumulate(weights.begin(), weights.end(), 0.0);
  }
  [[nodiscard]] double capacity(std::size_t span) const {
    return kStiffness / fifth_power(spline_->length(span)) + kShareOfJerk * nearby_jerk_[span];
  }

  enum class Weights : bool { any, rising };

  void measure_jerk() {
    std::vector<double> integrals(spans() + 2);
    for (std::size_t span = 0; span < spans(); ++span) {
      const Vector jerk = spline_->jerk(span);
      integrals[span + 1] = dot(jerk, jerk) * spline_->length(span);
    }
    nearby_jerk_.resize(spans());
    for (std::size_t span = 0; span < spans(); ++span)
      nearby_jerk_[span] = std::max({integrals[span], integrals[span + 1], integrals[span + 2]});
  }

  /// A new sample takes the lesser of its neighbours' weights.
  bool add_samples(const std::vector<double>& times) {
    if (times.empty()) return false;
    const std::vector<double> old_times = corridor_.path.times;
    if (!corridor_.add_samples(times)) return false;
    std::vector<double> weights;
    weights.reserve(corridor_.pieces() + 1);
    std::size_t old = 0;
    for (const double time : corridor_.path.times) {
      const bool is_old = time == old_times[old];
      weights.push_back(is_old ? weights_[old] : std::min(weights_[old - 1], weights_[old]));
      if (is_old) ++old;
    }
    weights_ = std::move(weights);
    return true;
  }

  void sample_every_span() {
    const std::vector<double>& times = corridor_.path.times;
    std::vector<double> more;
    for (std::size_t piece = 0, span = 0; piece < corridor_.pieces(); ++piece) {
      if (times[piece] >= knots_[span + 1]) ++span;
      const double share = (times[piece + 1] - times[piece]) / (knots_[span + 1] - knots_[span]);
      const auto parts = static_cast<int>(std::ceil(kSamplesPerSpan * share));
      for (int part = 1; part < parts; ++part)
        more.push_back(std::lerp(times[piece], times[piece + 1], static_cast<double>(part) / parts));
    }
    add_samples(more);
  }

  /// A time near the middle of a span: one of the original's own keys or frames if there is one, or else a
  /// sample.
  [[nodiscard]] double middle_of(std::size_t span) const {
    const double length = knots_[span + 1] - knots_[span];
    const double middle = knots_[span] + length / 2;
    const auto nearest = [middle](const std::vector<double>& times) {
      const auto after = std::lower_bound(times.begin() + 1, times.end() - 1, middle);
      return *after - middle < middle - *(after - 1) ? *after : *(after - 1);
    };
    const double given = nearest(given_times_);
    return std::abs(given - middle) <= length / 4 ? given : nearest(corridor_.path.times);
  }

  enum class Change : std::uint8_t { none, split, join_previous };

  /// Returns whether any knot came or went. The spline is then out of date.
  bool change_knots(const std::vector<Change>& changes) {
    std::vector<double> knots;
    for (std::size_t span = 0; span < spans(); ++span) {
      if (changes[span] != Change::join_previous) knots.push_back(knots_[span]);
      if (changes[span] != Change::split) continue;
      const double middle = middle_of(span);
      if (middle > knots_[span] && middle < knots_[span + 1]) knots.push_back(middle);
    }
    knots.push_back(knots_.back());
    if (knots.size() > most_keys_)
      throw TooMuch("The tolerance needs more keys than a document may hold. Raise it.");
    if (knots == knots_) return false;
    knots_ = std::move(knots);
    sample_every_span();
    return true;
  }

  void rebuild() {
    spline_.emplace(corridor_, ends_, knots_);
    growth_.assign(weights_.size(), 1);
  }

  void spread_weights() {
    measure_jerk();
    for (std::size_t span = 0; span < spans(); ++span) {
      const std::span<double> weights = of_span(weights_, span);
      std::ranges::fill(weights, kFirstLoad * capacity(span) / static_cast<double>(weights.size()));
    }
    spline_->fit(weights_);
  }

  /// With weights so large that the jerk has no say.
  void fit_least_squares() {
    constexpr double kOverwhelming = 1e15;
    double shortest = 1;
    for (std::size_t span = 0; span < spans(); ++span) shortest = std::min(shortest, spline_->length(span));
    std::ranges::fill(weights_, kOverwhelming / fifth_power(shortest));
    spline_->fit(weights_);
  }

  [[nodiscard]] std::size_t fewest_spans() const {
    const auto needs_four = [](const MoveEnd& end) {
      return end.kind == MoveEnd::Kind::at_rest || end.kind == MoveEnd::Kind::closed;
    };
    return needs_four(ends_.first) || needs_four(ends_.last) ? 4 : 1;
  }

  void place_first_knots() {
    // A sharp feature drags the spans beside it out too, so only the worse ones of a neighbourhood are split.
    constexpr double kAmongTheWorst = 0.5;
    sample_every_span();
    while (spans() < fewest_spans()) {
      if (!change_knots(std::vector(spans(), Change::split))) refuse_abrupt();
    }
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
    } while (change_knots(changes));
  }

  void reweigh(std::size_t span, Weights change) {
    constexpr double kFastestGrowth = 8;
    const std::span<const double> all_gaps = spline_->squared_gaps();
    const std::span<const double> gaps = of_span(all_gaps, span);
    const std::span<double> weights = of_span(weights_, span);
    const std::span<double> growth = of_span(growth_, span);
    const double slowest = change == Weights::rising ? 1 : 1 / kFastestGrowth;
    const double least =
        kLeastWeight / fifth_power(spline_->length(span)) / static_cast<double>(weights.size());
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
      spline_->fit(weights_);
    }
  }

  [[nodiscard]] bool can_join_previous(std::size_t span) const {
    // Without a knot at which the jerk changes by j, a span of length h is off by about j h^3 / this.
    constexpr double kShiftDivisor = 200;
    constexpr double kLargestShift = 0.3;  // In radii.
    const double length = spline_->length(span - 1) + spline_->length(span);
    const double joined_capacity = kStiffness / fifth_power(length) +
                                   kShareOfJerk * std::max(nearby_jerk_[span - 1], nearby_jerk_[span]);
    const double shift =
        norm(spline_->jerk(span) - spline_->jerk(span - 1)) * length * length * length / kShiftDivisor;
    return weight_of(span - 1) + weight_of(span) < kJoinLoad * joined_capacity && shift < kLargestShift;
  }

  void reshape(int round) {
    const bool may_join = round > 0 && round + 2 < kShapingRounds;
    std::vector<Change> changes(spans(), Change::none);
    std::size_t left = spans();
    for (std::size_t span = 0; span < spans(); ++span) {
      if (weight_of(span) > capacity(span)) {
        changes[span] = Change::split;
      } else if (may_join && span > 0 && changes[span - 1] == Change::none && left > fewest_spans() &&
                 can_join_previous(span)) {
        changes[span] = Change::join_previous;
        --left;
      }
    }
    if (!change_knots(changes)) return;
    rebuild();
    spline_->fit(weights_);
  }

  [[nodiscard]] bool cannot_get_inside(std::size_t span, int round) const {
    const double too_much =
        round < 2 ? kOverload * capacity(span) : kStiffness / fifth_power(spline_->length(span));
    return widest_gap(span) > 1 && weight_of(span) > too_much;
  }

  /// The result, if it is within the corridor at every time. If not, adds the samples and the knots that it
  /// lacks.
  std::optional<Smoothed> finish(int round) {
    // Samples miss too much of a span if its real error is this share of the tolerance above theirs.
    constexpr double kUnseen = 0.005;
    Smoothed result{spline_->keys()};
    const std::vector<double> errors = corridor_.errors(result.keys, 0);
    result.max_error = std::ranges::max(errors);
    std::vector<Change> changes(spans(), Change::none);
    std::vector<double> unseen;
    bool is_done = true;
    for (std::size_t span = 0; span < spans(); ++span) {
      // Players that mend a quaternion's sign would take half a turn or more the other way round.
      const bool turns_too_far = corridor_.metric == Metric::rotation &&
                                 dot(result.keys[span].value, result.keys[span + 1].value) <= 0;
      const double error = errors[span] / corridor_.tolerance;
      if (turns_too_far || cannot_get_inside(span, round)) changes[span] = Change::split;
      is_done = is_done && !turns_too_far && error <= 1;
      if (error <= 1 - kUnseen || error <= widest_gap(span) + kUnseen) continue;
      for (std::size_t i = spline_->first_sample(span); corridor_.path.times[i] < knots_[span + 1]; ++i)
        unseen.push_back(corridor_.middle(i));
    }
    if (is_done) return result;
    const bool has_new_samples = add_samples(unseen);
    if (change_knots(changes) || has_new_samples) {
      rebuild();
      spline_->fit(weights_);
    }
    return std::nullopt;
  }

  std::vector<double> given_times_;
  std::vector<double> knots_;
  Corridor corridor_;
  const MoveEnds& ends_;
  std::size_t most_keys_;
  std::vector<double>
      nearby_jerk_;  ///< The largest integral of the squared jerk over a span or one beside it.
  std::vector<double> weights_;
  std::vector<double> growth_;  ///< What each weight was last multiplied by.
  std::optional<SmoothingSpline> spline_;
};

}  // namespace

Smoothed least_jerk(Corridor corridor, const MoveEnds& ends, std::size_t most_keys,
                    const Progress& progress) {
  return Search(std::move(corridor), ends, most_keys).run(progress);
}

}  // namespace keyrail
