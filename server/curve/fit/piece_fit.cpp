#include "curve/fit/piece_fit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "curve/base/work_watch.hpp"
#include "curve/math/peaks.hpp"

namespace keyrail {
namespace {

/// A piece's worst error can be slightly underestimated, so what is found is multiplied by this.
constexpr double kErrorMargin = 1.02;
/// If an estimate's doubt is more than this share of it, the worst error is searched for.
constexpr double kMostDoubt = 0.02;
/// A cubic through a motion's ends and quarters errs most in the middle. Moving the middle by this share of
/// that error makes the three lobes of the error equal, which is the least that it can be.
constexpr double kLevellingShare = 0.314;
constexpr double kDoubleEpsilon = std::numeric_limits<double>::epsilon();

std::array<double, 4> bernstein_weights(double u) {
  const double v = 1 - u;
  return {v * v * v, 3 * u * v * v, 3 * u * u * v, u * u * u};
}

/// Sets the inner control points so that the cubic passes through `at_a` at the share `a`, and `at_b` at `b`.
void pass_through(Controls& controls, double a, const Vector& at_a, double b, const Vector& at_b) {
  // A cubic departs from its chord by 3 u (1 - u) ((1 - u) d1 + u d2). Solve for d1 and d2.
  const double for_a = 1 / (3 * a * (1 - a) * (b - a));
  const double for_b = 1 / (3 * b * (1 - b) * (b - a));
  for (std::size_t c = 0; c < at_a.size(); ++c) {
    const double first = controls[0][c];
    const double last = controls[3][c];
    const double chord = last - first;
    const double bulge_a = (at_a[c] - first - chord * a) * for_a;
    const double bulge_b = (at_b[c] - first - chord * b) * for_b;
    controls[1][c] = first + chord / 3 + (bulge_a * b - bulge_b * a);
    controls[2][c] = last - chord / 3 + (bulge_b * (1 - a) - bulge_a * (1 - b));
  }
}

}  // namespace

double PieceFitter::gap(const Vector& a, const Vector& b) const {
  if (signal_.metric != Metric::rotation) return norm(with_sign_of(a, b) - b);
  return norm(a) == 0 ? 180 : angle_between(to_quat(a), to_quat(b)) / kRadiansPerDegree;
}

double PieceFitter::rounding(const Vector& value) const {
  return 16 * kDoubleEpsilon * norm(value) / (signal_.metric == Metric::rotation ? kRadiansPerDegree : 1);
}

Vector PieceFitter::with_sign_of(Vector value, const Vector& neighbour) const {
  if (signal_.metric != Metric::distance && dot(value, neighbour) < 0) {
    for (double& component : value) component = -component;
  }
  return value;
}

void PieceFitter::probe(const FittedPiece& piece, Side side) {
  const std::size_t dimension = errors_.size();
  const double width = piece.to - piece.from;
  const std::array<double, kErrorProbes>& wanted = probe_shares();
  std::array<double, kErrorProbes + 1> times{};
  for (std::size_t index = 0; index < kErrorProbes; ++index) {
    times[index] = piece.from + wanted[index] * width;
    shares_[index] = (times[index] - piece.from) / width;  // That of the time as it was rounded.
  }
  times.back() = piece.to;
  values_.resize(times.size() * dimension);
  std::size_t done = 0;
  if (bulk_ != nullptr) {
    done = side == Side::leaving ? times.size() : kErrorProbes;
    bulk_->sample(std::span(times).first(done), std::span(values_).first(done * dimension));
  }
  for (; done < times.size(); ++done)
    std::ranges::copy(signal_.at(times[done], done < kErrorProbes ? Side::leaving : side),
                      &values_[done * dimension]);
}

Vector PieceFitter::probed(std::size_t index) const {
  return Vector(std::span(values_).subspan(index * errors_.size(), errors_.size()));
}

void PieceFitter::record_error(const FittedPiece& piece, std::size_t index) {
  const std::array<double, 4> weights = bernstein_weights(shares_[index]);
  const auto& [p0, p1, p2, p3] = piece.controls;
  const double* wanted = &values_[index * errors_.size()];
  double overlap = 0;
  double square = 0;
  for (std::size_t c = 0; c < errors_.size(); ++c) {
    const double fitted =
        p0[c] + weights[1] * (p1[c] - p0[c]) + weights[2] * (p2[c] - p0[c]) + weights[3] * (p3[c] - p0[c]);
    errors_[c][index] = signal_.metric == Metric::distance ? fitted - wanted[c] : fitted;
    overlap += fitted * wanted[c];
    square += wanted[c] * wanted[c];
  }
  if (signal_.metric == Metric::distance) return;
  // For a rotation, only the part across the wanted quaternion counts. Its length is the tangent of half the
  // angle.
  const bool is_angle = signal_.metric == Metric::rotation;
  const double along = is_angle ? overlap / square : std::copysign(1.0, overlap);
  const double scale = is_angle ? std::sqrt(square) / std::abs(overlap) : 1;
  for (std::size_t c = 0; c < errors_.size(); ++c)
    errors_[c][index] = (errors_[c][index] - along * wanted[c]) * scale;
}

double PieceFitter::as_gap(double length) const {
  return signal_.metric == Metric::rotation ? 2 * std::atan(length) / kRadiansPerDegree : length;
}

double PieceFitter::searched_error(const FittedPiece& piece, double floor) const {
  const auto error = [&](double time, Side side) {
    if (time >= piece.to || time <= piece.from) return 0.0;
    return gap(bezier_point(piece.controls, (time - piece.from) / (piece.to - piece.from)),
               signal_.at(time, side));
  };
  double worst = 0;
  for (const Peak& peak : local_peaks(error, piece.from, piece.to, floor))
    worst = std::max(worst, peak.value);
  return kErrorMargin * worst;
}

void PieceFitter::measure(FittedPiece& piece) {
  const ErrorEstimate estimate = estimate_error(errors_);
  piece.error = as_gap(kErrorMargin * estimate.peak + estimate.doubt);
  if (piece.error > tolerance_ || estimate.doubt <= kMostDoubt * estimate.peak) return;
  const double noise = rounding(piece.controls[0]);
  if (as_gap(estimate.doubt) > noise)
    piece.error = std::max(piece.error, searched_error(piece, std::max(piece.error / 4, noise)));
}

FittedPiece PieceFitter::fit(double from, const Vector& first, double to, Side side) {
  constexpr double kFewestSteps = 4;  // Of a double, for the three probes that shape a cubic.
  constexpr double kStepsForProbes = 1000;
  WorkWatch::step();
  FittedPiece piece{from, to, {first, first, first, first}};
  const double step =
      std::max(kDoubleEpsilon * std::max(std::abs(from), std::abs(to)), std::numeric_limits<double>::min());
  if (to - from < kFewestSteps * step) {
    piece.is_held = true;
    piece.error = searched_error(piece, rounding(first));
    return piece;
  }

  errors_.resize(first.size());
  probe(piece, side);
  const Vector early = with_sign_of(probed(kEarlyProbe), first);
  const Vector middle = with_sign_of(probed(kMiddleProbe), early);
  const Vector late = with_sign_of(probed(kLateProbe), middle);
  piece.controls[3] = with_sign_of(probed(kErrorProbes), late);
  pass_through(piece.controls, shares_[kEarlyProbe], early, shares_[kLateProbe], late);

  // The middle alone shows most pieces that are too long.
  const Vector reached = bezier_point(piece.controls, shares_[kMiddleProbe]);
  piece.error = (1 - kLevellingShare) * gap(reached, middle);
  if (!(piece.error <= tolerance_)) return piece;
  // An exact piece is left as it is.
  for (std::size_t c = 0; piece.error > tolerance_ / 16 && c < first.size(); ++c) {
    const double move = kLevellingShare * (4.0 / 3) * (middle[c] - reached[c]);
    piece.controls[1][c] += move;
    piece.controls[2][c] += move;
  }
  if (to - from < kStepsForProbes * step) {
    piece.error = std::max(piece.error, searched_error(piece, rounding(first)));
    return piece;
  }

  for (std::size_t index = 0; index < kErrorProbes; ++index) record_error(piece, index);
  measure(piece);
  return piece;
}

}  // namespace keyrail
