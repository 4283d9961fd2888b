// Covers a signal with cubics, one after another. A cubic's error grows as the fourth power of its length, so
// each attempt says how long the next should be, as in the step control of an ODE solver.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/fit/piece_fit.hpp"

namespace keyrail {
namespace {

/// A step or an error smaller than this fraction of the tolerance is treated as none.
constexpr double kNegligible = 1e-6;
/// The share of the tolerance that a piece is meant to use. Aiming higher wastes more attempts.
constexpr double kAimedShare = 0.65;
/// A piece that uses less than this share is tried again, longer.
constexpr double kLeastShare = 0.1;

/// A time near `time` with few decimals, which moves it by under 1% of `width`.
double short_time(double time, double width) {
  double scale = 1;
  while (scale * width < 50 && scale < 1e15) scale *= 10;
  return scale * width >= 50 && std::abs(time) * scale < 1e15 ? std::round(time * scale) / scale : time;
}

class Fitter {
 public:
  Fitter(const Signal& signal, const Accuracy& accuracy)
      : signal_(signal), accuracy_(accuracy), pieces_(signal, accuracy.tolerance) {}

  BezierPath run() && {
    const std::vector<double>& knots = signal_.knots;
    latest_ = signal_.at(knots.front(), Side::arriving);
    path_ = {latest_.size(), {knots.front()}};
    if (knots.size() == 1 || is_jump(latest_, signal_.at(knots.front(), Side::leaving)))
      hold(knots.front(), latest_);
    for (std::size_t i = 1; i < knots.size(); ++i) cover(knots[i - 1], knots[i]);
    const Vector last = leaving(knots.back());
    if (is_jump(latest_, last)) hold(knots.back(), last);
    return std::move(path_);
  }

 private:
  [[nodiscard]] double negligible(const Vector& value) const {
    return std::max(kNegligible * accuracy_.tolerance, pieces_.rounding(value));
  }
  [[nodiscard]] bool is_jump(const Vector& a, const Vector& b) const {
    return pieces_.gap(a, b) > negligible(a);
  }
  [[nodiscard]] Vector leaving(double time) const {
    return pieces_.with_sign_of(signal_.at(time, Side::leaving), latest_);
  }

  void hold(double time, const Vector& value) {
    path_.append(time, {value, value, value, value});
    path_.is_inexact.push_back(false);
  }

  /// The width at which a piece like this one would have the error that is aimed for.
  [[nodiscard]] double ideal_width(const FittedPiece& piece) const {
    constexpr double kMostShrinking = 0.1;
    const double factor = std::sqrt(std::sqrt(kAimedShare * accuracy_.tolerance / piece.error));
    return (piece.to - piece.from) * (factor > kMostShrinking ? factor : kMostShrinking);
  }

  /// The end of a piece of about that width. The rest of the stretch is shared evenly, to leave no stub.
  [[nodiscard]] double end_for(double from, double width) const {
    const double parts = std::ceil((knot_ - from) / width - 0.05);
    if (!(parts > 1)) return knot_;
    const double even = std::isfinite(parts) ? (knot_ - from) / parts : width;
    return std::max(short_time(from + even, even), std::nextafter(from, knot_));
  }

  /// A piece from `from` that is nearly as long as it can be. At a jump that no knot marks, the error says
  /// nothing of the right length, and the search becomes a bisection.
  FittedPiece next_piece(double from, double width) {
    std::optional<FittedPiece> best;
    std::optional<double> too_far;
    double to = end_for(from, width);
    for (;;) {
      // Ask for the arriving value only at a knot. Times right next to a knot are snapped to it, and asking
      // there would find the same jump in every piece.
      FittedPiece piece = pieces_.fit(from, latest_, to, to == knot_ ? Side::arriving : Side::leaving);
      const double ideal = ideal_width(piece);
      if (piece.error <= accuracy_.tolerance) {
        if (to == knot_ || piece.error >= kLeastShare * accuracy_.tolerance) return piece;
        best = std::move(piece);
      } else {
        if (!best && to - from <= least_width_) return piece;
        too_far = to;
      }
      const double reached = best ? best->to : from;
      to = end_for(from, ideal);
      if (to > reached && (!too_far || (!best && to < *too_far))) continue;
      const double limit = too_far.value_or(knot_);
      to = reached + (limit - reached) / 2;
      if (best && (to <= reached || to >= limit || limit - reached <= least_width_)) return std::move(*best);
    }
  }

  void cover(double from, double knot) {
    knot_ = knot;
    least_width_ = std::ldexp(knot - from, -80);
    latest_ = leaving(from);
    double width = INFINITY;
    double earlier_ideal = 0;
    do {
      if (!latest_.is_finite()) throw TooMuch("The motion overflows in this range. Shorten it.");
      if (accuracy_.tolerance < pieces_.rounding(latest_))
        throw TooMuch("The tolerance is below the rounding error of the values. Raise it.");
      const FittedPiece piece = next_piece(from, width);
      add(piece);
      from = piece.to;
      latest_ = piece.is_held && from < knot ? leaving(from) : piece.controls.back();
      // Pieces shorten steadily towards a sharp turn, and lengthen after it, so the trend is carried on.
      const double ideal = ideal_width(piece);
      width = ideal *
              (earlier_ideal > 0 && std::isfinite(ideal) ? std::clamp(ideal / earlier_ideal, 0.6, 1.3) : 1);
      earlier_ideal = ideal;
    } while (from < knot);
  }

  void add(const FittedPiece& piece) {
    constexpr double kSliver = 1e-10;
    constexpr std::size_t kMostSlivers = 5'000;
    if (path_.segments() >= accuracy_.most)
      throw TooMuch("The tolerance needs more segments than a reply may hold. Raise it.");
    if (!std::isfinite(piece.error)) throw TooMuch("The motion overflows in this range. Shorten it.");
    // Rounding noise at a jump can produce tiny pieces for ever.
    const bool is_sliver =
        piece.to < knot_ && piece.to - piece.from <= kSliver * (signal_.knots.back() - signal_.knots.front());
    slivers_ = is_sliver ? slivers_ + 1 : 0;
    if (slivers_ > kMostSlivers)
      throw TooMuch("The motion is too erratic to follow within the tolerance. Raise it.");
    path_.append(piece.to, piece.controls);
    path_.is_inexact.push_back(piece.error > negligible(piece.controls.back()));
    path_.max_error = std::max(path_.max_error, piece.error);
  }

  const Signal& signal_;
  Accuracy accuracy_;
  PieceFitter pieces_;
  BezierPath path_;
  Vector latest_;    ///< Where the next piece starts.
  double knot_ = 0;  ///< The end of the stretch being covered.
  /// A piece this brief is taken whatever its error. Only times near 0 are so fine.
  double least_width_ = 0;
  std::size_t slivers_ = 0;  ///< Tiny pieces in a row.
};

}  // namespace

BezierPath fit_beziers(const Signal& signal, const Accuracy& accuracy) {
  return Fitter(signal, accuracy).run();
}

}  // namespace keyrail
