// The gap e = x - g obeys e' = -rate e - g'. On a polynomial piece of the goal it is therefore a polynomial
// plus one decaying exponential, the transient. Working with the gap keeps the direction of travel exact
// while the camera creeps up to a subject at rest.

#include "camera/rig/damping.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

/// The most that the transient may decay in one piece of the result, as a power of e. Up to this, a piece
/// never turns back.
constexpr double kMostDecay = 3;
/// A Hermite piece of degree 7 and width 1 is off by at most its function's eighth derivative over this.
constexpr double kHermiteDivisor = 40320.0 * 256;

/// The exact gap over one piece of the goal, as a function of that piece's s.
class Gap {
 public:
  Gap(const Piece& goal, double rate, const Vec3& at_start)
      : rate_(rate), width_(goal.to - goal.from), decay_(rate * width_) {
    const auto slope = [&](std::size_t k) {
      return k < Piece::kDegree ? goal.terms[k + 1] * static_cast<double>(k + 1) : Vec3(0);
    };
    if (is_series()) {
      // The polynomial and the transient would be huge and nearly cancel, so their sum is a Taylor series.
      terms_[0] = at_start;
      for (std::size_t k = 1; k < terms_.size(); ++k)
        terms_[k] = -(decay_ * terms_[k - 1] + slope(k - 1)) / static_cast<double>(k);
    } else {
      for (std::size_t k = Piece::kDegree; k-- > 0;)
        terms_[k] = -(slope(k) + terms_[k + 1] * static_cast<double>(k + 1)) / decay_;
      transient_ = at_start - terms_[0];
    }
  }

  /// With respect to time.
  [[nodiscard]] Derivatives at(double s) const {
    Derivatives sums{};
    for (std::size_t k = is_series() ? terms_.size() : Piece::kDegree; k-- > 0;) {
      for (std::size_t order = 3; order > 0; --order) sums[order] = sums[order] * s + sums[order - 1];
      sums[0] = sums[0] * s + terms_[k];
    }
    const Vec3 left = transient(s);
    return {sums[0] + left, sums[1] / width_ - left * rate_,
            sums[2] * (2 / (width_ * width_)) + left * rate_ * rate_,
            sums[3] * (6 / (width_ * width_ * width_)) - left * rate_ * rate_ * rate_};
  }

  /// How far s may go on in one piece.
  [[nodiscard]] double longest_step(double s, double tolerance) const {
    const double fading = std::exp(-decay_ * s);
    const double size = is_series() ? 40320 * glm::length(terms_[8]) : glm::length(transient_);
    if (size * fading == 0) return 1;
    const double step = std::pow(kHermiteDivisor * tolerance / (size * fading), 1.0 / 8);
    return is_series() ? step : std::min(step, kMostDecay) / decay_;
  }

  [[nodiscard]] Vec3 transient(double s) const { return transient_ * std::exp(-decay_ * s); }
  void drop_transient() { transient_ = Vec3(0); }

 private:
  [[nodiscard]] bool is_series() const { return decay_ <= kMostDecay; }

  double rate_;
  double width_;
  double decay_;
  std::array<Vec3, 32> terms_{};
  Vec3 transient_{0};
};

/// Adds the damped motion over one piece of the goal, and returns the gap at its end.
Vec3 damp_piece(const Piece& goal, double rate, const Vec3& gap_at_start, PiecewisePath& out) {
  constexpr double kNegligible = 0.1;  // Of the tolerance.
  Gap gap(goal, rate, gap_at_start);
  Piece travel = goal;
  travel.terms[0] = Vec3(0);
  const double width = goal.to - goal.from;
  const auto moved = [&](double time) {
    const double s = (time - goal.from) / width;
    Derivatives sum = travel.derivatives(s);
    const Derivatives lag = gap.at(s);
    for (std::size_t k = 0; k < sum.size(); ++k) sum[k] += lag[k];
    return sum;
  };
  for (double from = goal.from; from < goal.to;) {
    WorkWatch::step();
    const double s = (from - goal.from) / width;
    double to = std::min(goal.to, from + gap.longest_step(s, out.tolerance) * width);
    // What is left of a spent transient is made up at a constant speed, so the path has no jump.
    Vec3 rest(0);
    if (const Vec3 left = gap.transient(s);
        left != Vec3(0) && (glm::length(left) <= kNegligible * out.tolerance || to == from)) {
      rest = to == from ? Vec3(0) : left;
      gap.drop_transient();
      to = goal.to;
    }
    if (!(to > from)) to = goal.to;
    Piece piece = hermite_piece(from, to, moved(from), moved(to));
    // Taking the velocity from the equation makes it exactly zero where the gap is.
    if (from == goal.from && gap_at_start == Vec3(0) && rest == Vec3(0) && rate * (to - from) <= kMostDecay)
      piece.terms[1] = Vec3(0);
    piece.terms[0] += goal.terms[0] + rest;
    piece.terms[1] -= rest;
    out.add(piece);
    from = to;
  }
  return gap.at(1)[0];
}

}  // namespace

double damping_rate(double seconds) { return std::log(100.0) / seconds; }

PiecewisePath damped(const PiecewisePath& goal, double rate, double start, const Vec3& gap) {
  constexpr double kRounding = 0.01;  // Of the tolerance.
  PiecewisePath path{{}, goal.tolerance + 1e-9 * glm::length(gap)};
  const Piece* previous = nullptr;
  Vec3 lag = gap;
  for (const Piece& piece : goal.pieces) {
    if (piece.to <= start) {
      path.add(piece);
      continue;
    }
    // When the goal jumps, the camera does not.
    const Vec3 jump = previous == nullptr ? Vec3(0) : piece.terms[0] - previous->at(1);
    if (glm::length(jump) > kRounding * goal.tolerance) lag -= jump;
    lag = damp_piece(piece, rate, lag, path);
    previous = &piece;
  }
  return path;
}

}  // namespace keyrail
