// A primal-dual interior-point method (Nocedal and Wright 2006, chapter 19) with Gauss-Newton curvature.
// Every limit is a ball that a row of TimedPoints must stay in. A row depends on at most five neighbouring
// durations, so each step solves one banded system.

#include "curve/retime/timing/durations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "curve/smooth/band_matrix.hpp"

namespace keyrail {
namespace {

/// A row depends on durations up to this many intervals before or after its own.
constexpr std::size_t kReach = 2;
/// Gauss-Newton leaves some curvature out, and damping stands in for it (Levenberg and Marquardt). Changing a
/// duration by the share x is taken to cost x * x / 2 times the damping, as a share of that duration.
constexpr double kLeastDamping = 2;
/// A step that can go only this share of its direction calls for more damping.
constexpr double kShortStep = 0.02;

/// One bound, with the room that is left under it and its Lagrange multiplier.
struct Bound {
  double slack = 1;
  double trial_slack = 1;
  double multiplier = 0;
  double use = 0;  ///< How much of the slack the whole step would take, to first order.
};

/// The bounds of one interval.
struct Bounds {
  enum Kind : std::uint8_t { duration, speed, acceleration, jerk };
  std::array<Bound, 4> of;
  /// How each slack falls as the durations from two intervals before grow.
  std::array<std::array<double, 2 * kReach + 1>, 4> gradients{};
};

double squared(std::span<const double> row) {
  double sum = 0;
  for (const double x : row) sum += x * x;
  return sum;
}

class Solver {
 public:
  Solver(const DurationProblem& problem, std::vector<double>& durations)
      : problem_(problem),
        count_(durations.size()),
        durations_(durations),
        spline_(problem.chords),
        bounds_(count_),
        matrix_(count_, problem.chords.cyclic ? BandMatrix::Shape::cyclic : BandMatrix::Shape::open,
                2 * kReach),
        trial_(count_) {
    if (problem.acceleration < kNoLimit) kinds_.push_back(Bounds::acceleration);
    if (problem.jerk < kNoLimit) kinds_.push_back(Bounds::jerk);
  }

  void run(const Waste& waste) {
    constexpr int kMostSteps = 300;
    constexpr int kMostStalls = 3;
    // The barrier's weight falls by this factor once a step promises less than kCentred weights per interval.
    constexpr double kWeightFactor = 0.15;
    constexpr double kCentred = 3;
    become_feasible(1 + waste.at_first);
    weight_ = waste.at_first * mean_duration();
    for (Bounds& bounds : bounds_) {
      for (const Bounds::Kind kind : kinds_) bounds.of[kind].multiplier = weight_ / bounds.of[kind].slack;
    }
    int stalls = 0;
    for (int step = 0; step < kMostSteps && stalls < kMostStalls; ++step) {
      const double decrease = find_direction();
      const double share = take_step(decrease);
      const double least_weight = waste.at_last * mean_duration();
      const double centring = decrease / (weight_ * static_cast<double>(count_));
      if (share == 0) ++stalls;
      damping_ = share < kShortStep ? 8 * damping_ : std::max(kLeastDamping, damping_ / 2);
      if (centring > kCentred && share > 0) continue;
      if (weight_ <= 1.1 * least_weight) break;
      weight_ = std::max(least_weight, weight_ * kWeightFactor);
    }
  }

 private:
  [[nodiscard]] double mean_duration() const {
    return std::accumulate(durations_.begin(), durations_.end(), 0.0) / static_cast<double>(count_);
  }

  /// Slows the whole move evenly until it keeps to the limits, and then by `margin` more.
  void become_feasible(double margin) {
    for (std::size_t k = 0; k < count_; ++k) durations_[k] = std::max(durations_[k], problem_.least[k]);
    spline_.set_durations(durations_);
    double speed = 1;
    double acceleration = 0;
    double jerk = 0;
    for (std::size_t k = 0; k < count_; ++k) {
      speed = std::max(speed, norm(spline_.velocity(k)) / problem_.top_speeds[k]);
      acceleration = std::max(acceleration, norm(spline_.acceleration(k)) / problem_.acceleration);
      jerk = std::max(jerk, norm(spline_.jerk(k)) / problem_.jerk);
    }
    const double factor = margin * std::max({speed, std::sqrt(acceleration), std::cbrt(jerk)});
    for (std::size_t k = 0; k < count_; ++k) trial_[k] = durations_[k] * factor;
    barrier_change(0);
    accept_trial();
  }

  /// The sum of the logarithms of the trial's slacks over the present ones. It is minus infinity if a slack
  /// falls below the share `kept` of what it is.
  double barrier_change(double kept) {
    spline_.set_durations(trial_);
    const double per_acceleration = 1 / (problem_.acceleration * problem_.acceleration);
    const double per_jerk = 1 / (problem_.jerk * problem_.jerk);
    double sum = 0;
    double product = 1;
    for (std::size_t k = 0; k < count_; ++k) {
      std::array<Bound, 4>& of = bounds_[k].of;
      const double top_speed = problem_.top_speeds[k];
      of[Bounds::duration].trial_slack = 1 - problem_.least[k] / trial_[k];
      of[Bounds::speed].trial_slack = 1 - squared(spline_.velocity(k)) / (top_speed * top_speed);
      of[Bounds::acceleration].trial_slack = 1 - squared(spline_.acceleration(k)) * per_acceleration;
      of[Bounds::jerk].trial_slack = 1 - squared(spline_.jerk(k)) * per_jerk;
      double now = 1;
      double then = 1;
      for (const Bound& bound : of) {
        if (kept > 0 && !(bound.trial_slack > kept * bound.slack)) return -kNoLimit;
        now *= bound.slack;
        then *= bound.trial_slack;
      }
      // One logarithm serves several intervals.
      product *= then / now;
      if (k % 8 == 0) sum += std::log(std::exchange(product, 1));
    }
    return sum + std::log(product);
  }

  void accept_trial() {
    durations_.swap(trial_);
    for (Bounds& bounds : bounds_) {
      for (Bound& bound : bounds.of) bound.slack = bound.trial_slack;
    }
  }

  using Block = std::array<std::array<double, 2 * kReach + 1>, 2 * kReach + 1>;

  /// Adds the curvature of one ball to the lower triangle of `block`. Its slopes start at `First` there.
  template <std::size_t First, class SlopesOf>
  void add_ball(std::size_t k, Bounds::Kind kind, std::span<const double> row, double radius,
                const SlopesOf& slopes_of, Block& block) {
    constexpr std::size_t kCount = std::tuple_size_v<std::decay_t<decltype(slopes_of(0))>>;
    const Bound& bound = bounds_[k].of[kind];
    const double scale = 2 / (radius * radius);
    std::array<double, kCount> gradient{};
    for (std::size_t c = 0; c < row.size(); ++c) {
      const auto slopes = slopes_of(c);
#pragma GCC unroll 5
      for (std::size_t i = 0; i < kCount; ++i) {
        gradient[i] += scale * row[c] * slopes[i];
        const double weighted = bound.multiplier * scale * slopes[i];
#pragma GCC unroll 5
        for (std::size_t j = 0; j <= i; ++j) block[First + i][First + j] += weighted * slopes[j];
      }
    }
    const double stiffness = bound.multiplier / bound.slack;
    const double push = weight_ / bound.slack;
#pragma GCC unroll 5
    for (std::size_t i = 0; i < kCount; ++i) {
      bounds_[k].gradients[kind][First + i] = gradient[i];
      descent_[k + First + i] -= push * gradient[i];
#pragma GCC unroll 5
      for (std::size_t j = 0; j <= i; ++j)
        block[First + i][First + j] += stiffness * gradient[i] * gradient[j];
    }
  }

  void add_interval(std::size_t k) {
    Block block{};
    // The least duration is a ball too: the least over the duration stays under 1.
    const Bound& bound = bounds_[k].of[Bounds::duration];
    const double gradient = (bound.slack - 1) / durations_[k];
    bounds_[k].gradients[Bounds::duration][kReach] = gradient;
    descent_[k + kReach] -= 1 + weight_ / bound.slack * gradient;
    block[kReach][kReach] =
        bound.multiplier * gradient * (gradient / bound.slack - 2 / durations_[k]) + damping_ / durations_[k];

    add_ball<1>(
        k, Bounds::speed, spline_.velocity(k), problem_.top_speeds[k],
        [&](std::size_t c) { return spline_.velocity_slopes(k, c); }, block);
    if (problem_.acceleration < kNoLimit) {
      add_ball<0>(
          k, Bounds::acceleration, spline_.acceleration(k), problem_.acceleration,
          [&](std::size_t c) { return spline_.acceleration_slopes(k, c); }, block);
    }
    if (problem_.jerk < kNoLimit) {
      add_ball<0>(
          k, Bounds::jerk, spline_.jerk(k), problem_.jerk,
          [&](std::size_t c) { return spline_.jerk_slopes(k, c); }, block);
    }
    add_block(k, block);
  }

  void add_block(std::size_t k, const Block& block) {
    if (k >= kReach && k + kReach < count_) {
      for (std::size_t i = 0; i < block.size(); ++i) {
        double* row = &matrix_.at(k + i - kReach, k - kReach);
        for (std::size_t j = 0; j <= i; ++j) row[j] += block[i][j];
      }
      return;
    }
    // Nothing depends on a duration past an open end, so only a cyclic block wraps round.
    for (std::size_t i = 0; i < block.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        const std::size_t row = (k + i + count_ - kReach) % count_;
        const std::size_t column = (k + j + count_ - kReach) % count_;
        if (problem_.chords.cyclic || row == column + i - j)
          matrix_.at(std::max(row, column), std::min(row, column)) += block[i][j];
      }
    }
  }

  /// Newton's direction for the total duration minus `weight_` times the logarithms of the slacks. Returns
  /// how much that falls along the whole of it, to first order.
  double find_direction() {
    spline_.differentiate();
    matrix_.clear();
    descent_.assign(count_ + 2 * kReach, 0);
    for (std::size_t k = 0; k < count_; ++k) {
      if (k % 4 == 0) WorkWatch::step();
      add_interval(k);
    }
    for (std::size_t i = 0; i < kReach; ++i) {
      descent_[count_ + i] += descent_[i];
      descent_[kReach + i] += descent_[count_ + kReach + i];
    }
    direction_ = descent_;
    matrix_.solve(std::span(direction_).subspan(kReach, count_), 1);
    for (std::size_t i = 0; i < kReach; ++i) {
      direction_[i] = direction_[count_ + i];
      direction_[count_ + kReach + i] = direction_[kReach + i];
    }
    return std::inner_product(&descent_[kReach], &descent_[kReach + count_], &direction_[kReach], 0.0);
  }

  /// The share of the direction that leaves some of every slack and of every duration, to first order.
  double longest_step() {
    constexpr double kMostOfDuration = 0.5;
    constexpr double kMostOfSlack = 0.9;
    double most_used = 1;
    for (std::size_t k = 0; k < count_; ++k) {
      most_used = std::max(most_used, -direction_[k + kReach] / durations_[k] / kMostOfDuration);
      for (const Bounds::Kind kind : kinds_) {
        Bound& bound = bounds_[k].of[kind];
        const auto& gradient = bounds_[k].gradients[kind];
        bound.use = std::inner_product(gradient.begin(), gradient.end(), &direction_[k], 0.0) / bound.slack;
        most_used = std::max(most_used, bound.use / kMostOfSlack);
      }
    }
    return 1 / most_used;
  }

  /// Returns the share of the direction that it went, which is 0 if no step helps.
  double take_step(double decrease) {
    constexpr int kMostTrials = 30;
    constexpr double kLeastGain = 1e-2;  // Armijo's rule: the share of the foretold decrease that must come.
    constexpr double kLeastSlackKept = 0.02;
    constexpr double kShortening = 0.6;
    double share = longest_step();
    const double change = std::accumulate(&direction_[kReach], &direction_[kReach + count_], 0.0);
    for (int trial = 0; trial < kMostTrials; ++trial, share *= kShortening) {
      for (std::size_t k = 0; k < count_; ++k) trial_[k] = durations_[k] + share * direction_[k + kReach];
      if (weight_ * barrier_change(kLeastSlackKept) - share * change >= kLeastGain * share * decrease) {
        move_multipliers();
        accept_trial();
        return share;
      }
    }
    spline_.set_durations(durations_);
    return 0;
  }

  /// Newton's step for each, but within a factor of what its slack calls for.
  void move_multipliers() {
    constexpr double kWidestFactor = 100;
    constexpr double kLeastKept = 0.1;
    for (Bounds& bounds : bounds_) {
      for (const Bounds::Kind kind : kinds_) {
        Bound& bound = bounds.of[kind];
        const double target = weight_ / bound.slack + bound.multiplier * bound.use;
        const double central = weight_ / bound.trial_slack;
        bound.multiplier = std::clamp(std::max(target, kLeastKept * bound.multiplier),
                                      central / kWidestFactor, central * kWidestFactor);
      }
    }
  }

  const DurationProblem& problem_;
  std::size_t count_;
  std::vector<double>& durations_;
  TimedPoints spline_;
  std::vector<Bounds::Kind> kinds_{Bounds::duration, Bounds::speed};
  std::vector<Bounds> bounds_;
  double weight_ = 0;  ///< Of the barrier: about the seconds that each bound in force wastes.
  double damping_ = kLeastDamping;
  BandMatrix matrix_;
  std::vector<double> descent_;  ///< This and the direction have kReach more numbers at each end.
  std::vector<double> direction_;
  std::vector<double> trial_;
};

}  // namespace

void minimise_durations(const DurationProblem& problem, const Waste& waste, std::vector<double>& durations) {
  Solver(problem, durations).run(waste);
}

}  // namespace keyrail
