// Makes the pieces of a Course: measures the rates of both gauges, and finds where the move must stop.

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/retime/course/course.hpp"

namespace keyrail {
namespace {

using Boundary = Course::Boundary;
using Rates = std::array<double, 2>;  ///< Per second, by Gauge.

/// A speed under this share of the mean speed of its stretch counts as standing still.
constexpr double kAtRest = 1e-6;
/// The share of the angular speed that is used. The rest is left for the errors of fitting keys.
constexpr double kAngularMargin = 0.9985;

/// The time between two of the move's knots.
struct Stretch {
  double from = 0;
  double to = 0;
  double length = 0;  ///< Roughly, but 0 only if the position holds.
  double turn = 0;    ///< Radians, as roughly.
  bool keeps_pace = true;

  /// Whether time passes in it while the position stands still.
  [[nodiscard]] bool is_hold() const { return length == 0 && (keeps_pace || turn > 0); }
};

std::vector<Stretch> stretches_of(const Move& move, const MotionLimits& limits) {
  // A position that changes by less than this share of its own size is only being rounded.
  constexpr double kRounding = 1e-14;
  constexpr double kNoTurn = 1e-12;  // Radians.
  std::vector<Stretch> stretches;
  for (std::size_t k = 1; k < move.knots.size(); ++k) {
    WorkWatch::step();
    Stretch stretch{move.knots[k - 1], move.knots[k]};
    const double duration = stretch.to - stretch.from;
    if (move.position != nullptr) {
      Vector latest = move.position->at(stretch.from);
      for (const double time : {stretch.from + 0.3 * duration, stretch.from + 0.6 * duration, stretch.to}) {
        Vector next = move.position->at(time, 0, time == stretch.to ? Side::arriving : Side::leaving);
        stretch.length += norm(next - latest);
        latest = std::move(next);
      }
      if (stretch.length <= kRounding * norm(latest)) stretch.length = 0;
    }
    if (move.angular_speed && limits.angular_speed < kNoLimit) {
      for (const double share : {0.21, 0.79})
        stretch.turn += move.angular_speed(stretch.from + share * duration, Side::leaving) * duration / 2;
    }
    if (stretch.turn < kNoTurn) stretch.turn = 0;
    stretches.push_back(stretch);
  }
  return stretches;
}

class Surveyor {
 public:
  Surveyor(const Move& move, const LimitOptions& options)
      : move_(move), options_(options), stretches_(stretches_of(move, options.limits)) {
    for (const Stretch& stretch : stretches_) {
      length_ += stretch.length;
      turn_ += stretch.turn;
    }
    top_speed_ = top_speed();
    for (Stretch& stretch : stretches_) stretch.keeps_pace = keeps_pace(stretch);
  }

  std::vector<Course::Piece> run() && {
    for (std::size_t k = 0; k < stretches_.size(); ++k) {
      stretch_ = &stretches_[k];
      const std::size_t first = pieces_.size();
      const double from = stretch_->from;
      const double to = stretch_->to;
      measure(from, to, {rates(from, Side::leaving), rates(middle(from, to)), rates(to, Side::arriving)}, 0);
      pieces_[first].boundary = boundary_before(k);
    }
    return std::move(pieces_);
  }

 private:
  static double middle(double from, double to) { return from + (to - from) / 2; }
  [[nodiscard]] bool is_fastest() const { return options_.goal == LimitGoal::fastest; }

  /// The limit on speed, or else a speed that the other limits keep out of reach, so that the clock runs
  /// wherever the position moves.
  [[nodiscard]] double top_speed() const {
    // With only angular speed limited, moving without turning takes at most this share of the time.
    constexpr double kShareWithoutTurning = 1e-3;
    const MotionLimits& limits = options_.limits;
    if (length_ == 0) return kNoLimit;
    if (limits.limit_position()) {
      return std::min({limits.speed, 2 * std::sqrt(limits.acceleration * length_),
                       2 * std::cbrt(limits.jerk * length_) * std::cbrt(length_)});
    }
    if (!is_fastest() || turn_ == 0) return kNoLimit;
    return length_ / (kShareWithoutTurning * turn_ / limits.angular_speed);
  }

  /// Whether a stretch may be no faster than it was. Under `fastest` that is so where no limit sets a pace,
  /// except in a pause, which takes no time.
  [[nodiscard]] bool keeps_pace(const Stretch& stretch) const {
    if (!is_fastest()) return true;
    if (stretch.turn > 0) return false;
    if (stretch.length > 0) return top_speed_ == kNoLimit;
    const bool has_jump = jumps_at(stretch.from) || jumps_at(stretch.to);
    const bool nothing_moves = length_ + turn_ == 0;
    return has_jump || nothing_moves || (move_.others_hold && !move_.others_hold(stretch.from, stretch.to));
  }

  [[nodiscard]] bool jumps_at(double time) const {
    return move_.position != nullptr &&
           is_jump(move_.position->at(time, 0, Side::arriving), move_.position->at(time), length_);
  }

  [[nodiscard]] Boundary boundary_before(std::size_t k) const {
    // Velocities that differ by more than this share make a corner.
    constexpr double kCorner = 1e-6;
    const Stretch& before = stretches_[k > 0 ? k - 1 : stretches_.size() - 1];
    const Stretch& after = stretches_[k];
    if (k == 0 && !move_.closed) return Boundary::rest;
    if (move_.position == nullptr) return Boundary::knot;
    const Track& path = *move_.position;
    if (is_jump(path.at(before.to, 0, Side::arriving), path.at(after.from), length_)) return Boundary::jump;
    if (before.is_hold() != after.is_hold()) return Boundary::rest;
    if (before.length == 0 || after.length == 0) return Boundary::corner;

    const Vector in = path.at(before.to, 1, Side::arriving);
    const Vector out = path.at(after.from, 1);
    if (norm(in) > kAtRest * before.length / (before.to - before.from) &&
        norm(out) > kAtRest * after.length / (after.to - after.from)) {
      if (is_sharp_step(norm(in), norm(out))) return Boundary::rest;
      return norm(out - in) > kCorner * norm(out) ? Boundary::corner : Boundary::knot;
    }
    return is_fastest() || turns_back(before, after) ? Boundary::corner : Boundary::rest;
  }

  /// Whether the speed jumps from or to a crawl. A spline would overshoot there, or take a run-up, and so go
  /// backwards within the tolerance. A rest prevents that, and takes next to no time.
  [[nodiscard]] bool is_sharp_step(double in, double out) const {
    constexpr double kSharpRatio = 5;
    constexpr double kCrawl = 4;  // It could stop within this many tolerances.
    const double slow = std::min(in, out);
    if (is_fastest() || kSharpRatio * slow >= std::min(std::max(in, out), top_speed_)) return false;
    const MotionLimits& limits = options_.limits;
    return slow * std::max(slow / (2 * limits.acceleration), std::sqrt(slow / limits.jerk)) <
           kCrawl * options_.tolerance;
  }

  /// A move that goes back the way it came passes through a speed of 0 without having to rest.
  [[nodiscard]] bool turns_back(const Stretch& before, const Stretch& after) const {
    constexpr double kNear = 1e-3;
    constexpr double kOpposite = -0.999;
    const Vector in = move_.position->at(before.to - kNear * (before.to - before.from), 1);
    const Vector out = move_.position->at(after.from + kNear * (after.to - after.from), 1);
    return dot(in, out) < kOpposite * norm(in) * norm(out);
  }

  [[nodiscard]] Rates rates(double time, Side side = Side::leaving) const {
    const double speed = stretch_->length > 0 ? norm(move_.position->at(time, 1, side)) : 0;
    const double turning = stretch_->turn > 0 ? move_.angular_speed(time, side) : 0;
    const double least = stretch_->keeps_pace ? 1 : 0;
    return {speed, std::max({least, speed / top_speed_, turning / top_turning_})};
  }

  /// Adds a piece whose rates are the parabolas through those at its start, its middle and its end.
  void add(double from, double to, const std::array<Rates, 3>& at) {
    if (pieces_.size() >= kMostPieces) throw TooMuch("The move is too intricate to retime. Trim it.");
    Course::Piece piece{from, to};
    const double duration = to - from;
    for (std::size_t g = 0; g < piece.gauges.size(); ++g) {
      const double control = std::max(0.0, 2 * at[1][g] - (at[0][g] + at[2][g]) / 2);
      piece.gauges[g] = {(at[0][g] + control + at[2][g]) / 3 * duration, at[0][g] * duration,
                         at[2][g] * duration};
    }
    pieces_.push_back(piece);
  }

  /// Halves a piece until its parabolas also foretell the rates at its quarters.
  void measure(double from, double to, const std::array<Rates, 3>& at, int depth) {
    constexpr double kRateError = 1e-3;      // A share of the rate. Keeping both halves leaves far less.
    constexpr double kDistanceError = 0.25;  // A share of the tolerance.
    constexpr double kNegligible = 1e-9;     // A share of all that a gauge gains in the stretch.
    constexpr int kDeepest = 56;
    WorkWatch::step();
    const double half = middle(from, to);
    if (middle(from, half) <= from || middle(half, to) >= to) return add(from, to, at);
    const Rates early = rates(middle(from, half));
    const Rates late = rates(middle(half, to));
    if (depth == 0) {
      for (std::size_t g = 0; g < gains_.size(); ++g) gains_[g] = (early[g] + late[g]) / 2 * (to - from);
    }
    bool is_exact = true;
    bool is_close = true;
    for (std::size_t g = 0; g < gains_.size(); ++g) {
      const double error = std::max(std::abs((3 * at[0][g] + 6 * at[1][g] - at[2][g]) / 8 - early[g]),
                                    std::abs((3 * at[2][g] + 6 * at[1][g] - at[0][g]) / 8 - late[g]));
      if (!(error * (to - from) > kNegligible * gains_[g])) continue;
      is_exact = false;
      is_close = is_close && error <= kRateError * std::min(early[g], late[g]) &&
                 (g > 0 || error * (to - from) <= kDistanceError * options_.tolerance);
    }
    if (is_exact) return add(from, to, at);
    if (is_close || depth == kDeepest) {
      add(from, half, {at[0], early, at[1]});
      add(half, to, {at[1], late, at[2]});
      return;
    }
    measure(from, half, {at[0], early, at[1]}, depth + 1);
    measure(half, to, {at[1], late, at[2]}, depth + 1);
  }

  const Move& move_;
  const LimitOptions& options_;
  std::vector<Stretch> stretches_;
  double length_ = 0;
  double turn_ = 0;
  double top_speed_ = kNoLimit;
  double top_turning_ = kAngularMargin * options_.limits.angular_speed;
  std::vector<Course::Piece> pieces_;

  // Of the stretch that is being measured.
  const Stretch* stretch_ = nullptr;
  Rates gains_{};
};

}  // namespace

bool is_jump(const Vector& before, const Vector& after, double size) {
  constexpr double kShareOfSize = 1e-8;
  constexpr double kShareOfValue = 1e-13;
  return norm(after - before) > kShareOfSize * size + kShareOfValue * norm(after);
}

std::vector<Course::Piece> survey(const Move& move, const LimitOptions& options) {
  return Surveyor(move, options).run();
}

}  // namespace keyrail
