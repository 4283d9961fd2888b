// Fits cubics to a signal by interpolation, which needs no derivatives and so copes with vertical tangents.

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"
#include "curve/fit/bezier_path.hpp"
#include "curve/math/peaks.hpp"

namespace keyrail {
namespace {

/// The search can slightly underestimate a piece's worst error, so its result is multiplied by this.
constexpr double kMargin = 1.02;
/// A step smaller than this fraction of the tolerance is not treated as a jump.
constexpr double kLeastJump = 1e-6;
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

struct Piece {
  double from = 0;
  double to = 0;
  Controls controls;
  double error = 0;
};

Controls held(const Vector& value) { return {value, value, value, value}; }

class Fitter {
 public:
  Fitter(const Signal& signal, const Accuracy& accuracy) : signal_(signal), accuracy_(accuracy) {}

  BezierPath run() && {
    const std::vector<double>& knots = signal_.knots;
    latest_ = signal_.at(knots.front(), Side::arriving);
    path_ = {latest_.size(), {knots.front()}};
    if (knots.size() == 1 || is_jump(latest_, signal_.at(knots.front(), Side::leaving))) {
      path_.append(knots.front(), held(latest_));
    }
    for (std::size_t i = 1; i < knots.size(); ++i) {
      knot_ = knots[i];
      cover(knots[i - 1], knot_, 0);
      flush();
    }
    const Vector last = with_sign_of(signal_.at(knots.back(), Side::leaving), latest_);
    if (is_jump(latest_, last)) path_.append(knots.back(), held(last));
    return std::move(path_);
  }

 private:
  [[nodiscard]] double gap(const Vector& a, const Vector& b) const {
    if (signal_.metric != Metric::rotation) return norm(with_sign_of(a, b) - b);
    return norm(a) == 0 ? 180 : angle_between(to_quat(a), to_quat(b)) / kRadiansPerDegree;
  }

  [[nodiscard]] bool is_jump(const Vector& a, const Vector& b) const {
    return gap(a, b) > std::max(kLeastJump * accuracy_.tolerance, rounding(a));
  }

  [[nodiscard]] double rounding(const Vector& value) const {
    return 16 * kEpsilon * norm(value) / (signal_.metric == Metric::rotation ? kRadiansPerDegree : 1);
  }

  /// Negates a quaternion if that brings it nearer to its neighbour. Other values are unchanged.
  [[nodiscard]] Vector with_sign_of(const Vector& value, const Vector& neighbour) const {
    return signal_.metric != Metric::distance && dot(value, neighbour) < 0 ? value * -1 : value;
  }

  /// The cubic through both ends and the two Chebyshev nodes between them.
  [[nodiscard]] Controls interpolate(double from, double to, const Vector& previous) const {
    const Vector first = with_sign_of(signal_.at(from, Side::leaving), previous);
    const double width = to - from;
    const double t1 = from + width / 4;
    const double t2 = to - width / 4;
    if (t1 <= from || t2 <= t1 || to <= t2) return held(first);

    const Vector at_a = with_sign_of(signal_.at(t1, Side::leaving), first);
    const Vector at_b = with_sign_of(signal_.at(t2, Side::leaving), at_a);
    // Ask for the arriving value only at a knot. Times right next to a knot are snapped to it, and asking
    // there would find the same jump in every piece.
    const Vector last = with_sign_of(signal_.at(to, to == knot_ ? Side::arriving : Side::leaving), at_b);
    // A cubic departs from its chord by 3 u (1 - u) ((1 - u) d1 + u d2). Solve for d1 and d2, using the
    // nodes' times as they were actually rounded.
    const double a = (t1 - from) / width;
    const double b = (t2 - from) / width;
    const Vector chord = last - first;
    const Vector bulge_a = (at_a - first - chord * a) / (3 * a * (1 - a));
    const Vector bulge_b = (at_b - first - chord * b) / (3 * b * (1 - b));
    const Vector d1 = (bulge_a * b - bulge_b * a) / (b - a);
    const Vector d2 = (bulge_b * (1 - a) - bulge_a * (1 - b)) / (b - a);
    return {first, first + chord / 3 + d1, last - chord / 3 + d2, last};
  }

  /// Fits one piece and measures its error. Measuring stops as soon as any probe exceeds the tolerance.
  [[nodiscard]] Piece attempt(double from, double to, const Vector& previous) const {
    Piece piece{from, to, interpolate(from, to, previous)};
    const auto error = [&](double time, Side side) {
      if (time >= to || time <= from) return 0.0;
      return gap(bezier_point(piece.controls, (time - from) / (to - from)), signal_.at(time, side));
    };
    for (const double share : {0.51, 0.07, 0.93, 0.38, 0.63}) {
      piece.error = std::max(piece.error, kMargin * error(from + share * (to - from), Side::leaving));
      if (!fits(piece)) return piece;
    }
    const double worth_a_search = std::max(piece.error / 4, rounding(piece.controls[0]));
    for (const Peak& peak : local_peaks(error, from, to, worth_a_search)) {
      piece.error = std::max(piece.error, kMargin * peak.value);
    }
    return piece;
  }

  [[nodiscard]] bool fits(const Piece& piece) const { return piece.error <= accuracy_.tolerance; }

  void cover(double from, double to, int depth) {
    constexpr int kDeepest = 80;
    constexpr std::size_t kMostHalvings = 10'000;
    WorkWatch::step();
    Piece piece = attempt(from, to, latest_);
    if (!piece.controls[0].is_finite()) throw TooMuch("The motion overflows in this range. Shorten it.");
    if (accuracy_.tolerance < rounding(piece.controls[0])) {
      throw TooMuch("The tolerance is below the rounding error of the values. Raise it.");
    }
    const double middle = from + (to - from) / 2;
    if (!fits(piece) && depth < kDeepest && middle > from && middle < to) {
      if (++halvings_ > kMostHalvings)
        throw TooMuch("The motion is too erratic to follow within the tolerance. Raise it.");
      cover(from, middle, depth + 1);
      cover(middle, to, depth + 1);
      return;
    }
    // Halving leaves more pieces than are needed, especially round a jump that no knot marks. So try to merge
    // this one with the last.
    if (open_) {
      Piece joined = attempt(open_->from, to, open_->controls[0]);
      if (fits(joined)) {
        piece = std::move(joined);
      } else {
        flush();
      }
    }
    latest_ = piece.controls.back();
    open_ = std::move(piece);
  }

  void flush() {
    if (path_.segments() >= accuracy_.most) {
      throw TooMuch("The tolerance needs more segments than a reply may hold. Raise it.");
    }
    path_.append(open_->to, open_->controls);
    path_.max_error = std::max(path_.max_error, open_->error);
    // Rounding noise at a jump can produce tiny pieces for ever, so those do not count as progress.
    constexpr double kSliver = 1e-10;
    if (open_->to - open_->from > kSliver * (signal_.knots.back() - signal_.knots.front()) ||
        open_->to == knot_)
      halvings_ = 0;
    open_.reset();
  }

  const Signal& signal_;
  Accuracy accuracy_;
  BezierPath path_;
  std::optional<Piece> open_;  ///< The latest piece, which may still grow.
  Vector latest_;
  double knot_ = 0;           ///< The end of the stretch being covered.
  std::size_t halvings_ = 0;  ///< Since the fit last made progress.
};

}  // namespace

BezierPath fit_beziers(const Signal& signal, const Accuracy& accuracy) {
  return Fitter(signal, accuracy).run();
}

}  // namespace keyrail
