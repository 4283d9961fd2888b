// Least squares for the values and tangents of keys at given times. Reweighting each sample by its error
// (Lawson's algorithm) then leads towards the fit whose worst error is least.

#include "curve/fit/key_fit.hpp"

#include <algorithm>
#include <cmath>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

constexpr int kFixed = -1;

void normalise(FitKey& key) {
  const double length = norm(key.value);
  key = {key.knot, key.value / length, key.in / length, key.out / length, key.sweep};
}

/// The squared distance from a unit quaternion to the line through another, given their difference.
double across_squared(const double* target, const double* residual, double squared) {
  double along = 0;
  for (std::size_t c = 0; c < 4; ++c) along += target[c] * residual[c];
  return std::max(0.0, squared - along * along);
}

}  // namespace

Vector Stretch::slope(std::size_t knot, Side side) const {
  const bool leaves = knot == 0 || (side == Side::leaving && knot < pieces());
  const std::size_t i = leaves ? knot : knot - 1;
  const double* row = piece(i) + (leaves ? 0 : 2 * dimension);
  Vector velocity(dimension);
  for (std::size_t c = 0; c < dimension; ++c)
    velocity[c] = 3 * (row[dimension + c] - row[c]) / (times[i + 1] - times[i]);
  return velocity;
}

FitKey Stretch::key_at(std::size_t knot) const {
  const double* row = knot < pieces() ? piece(knot) : piece(knot - 1) + 3 * dimension;
  FitKey key{knot, Vector(std::span(row, dimension)), slope(knot, Side::arriving),
             slope(knot, Side::leaving)};
  if (!corners[knot] && knot > 0 && knot < pieces()) {
    // A wrong tangent causes a larger error on the longer piece, so that piece gets more weight.
    const double share = (times[knot + 1] - times[knot]) / (times[knot + 1] - times[knot - 1]);
    key.out = key.in = key.in + (key.out - key.in) * share;
  }
  if (metric == Metric::rotation) normalise(key);
  return key;
}

void KeyFitter::number_unknowns(std::span<const FitKey> keys) {
  segments_.resize(keys.size() - 1);
  int next = 0;
  for (std::size_t k = 0; k < keys.size(); ++k) {
    const bool is_corner = stretch_.corners[keys[k].knot];
    const bool is_inner = k > 0 && k + 1 < keys.size();
    const int in = k > 0 && (is_inner || is_corner) ? next++ : kFixed;
    const int value = is_inner ? next++ : kFixed;
    if (k > 0) {
      segments_[k - 1].unknowns[2] = in;
      segments_[k - 1].unknowns[3] = value;
    }
    if (k + 1 < keys.size()) segments_[k].unknowns = {value, is_corner ? next++ : in};
  }
  unknowns_ = static_cast<std::size_t>(next);
}

void KeyFitter::take_samples(std::size_t first, std::size_t last) {
  // A cubic's error against baked frames peaks on the frames and halfway between them. A long segment samples
  // only some of those places. It uses an odd stride, so that it still gets both kinds.
  constexpr std::size_t kFewPieces = 3;
  constexpr std::size_t kEnoughSamples = 48;
  const std::size_t n = stretch_.dimension;
  const std::size_t parts = last - first <= kFewPieces ? 4 : 2;
  const std::size_t places = (last - first) * parts;
  const std::size_t stride = (places / kEnoughSamples) | 1U;
  const std::span<const double> times = stretch_.times;
  const double duration = times[last] - times[first];
  for (std::size_t place = stride / 2; place < places; place += stride) {
    const std::size_t piece = first + place / parts;
    const double s = static_cast<double>(place % parts) / static_cast<double>(parts);
    const double r = 1 - s;
    const double* p = stretch_.piece(piece);
    for (std::size_t c = 0; c < n; ++c)
      targets_.push_back(r * r * (r * p[c] + 3 * s * p[n + c]) +
                         s * s * (3 * r * p[2 * n + c] + s * p[3 * n + c]));
    const double u = (times[piece] - times[first] + s * (times[piece + 1] - times[piece])) / duration;
    const double v = 1 - u;
    samples_.push_back(
        {{v * v * (1 + 2 * u), u * v * v * duration, -u * u * v * duration, u * u * (1 + 2 * v)},
         static_cast<double>(stride) / static_cast<double>(parts)});
  }
}

KeyFitter::Misfit KeyFitter::measure(std::span<const FitKey> keys) {
  const std::size_t n = stretch_.dimension;
  const double scale = stretch_.error_per_unit() / stretch_.tolerance;
  Misfit misfit;
  double weights = 0;
  for (std::size_t k = 0, i = 0; k < segments_.size(); ++k) {
    const Four<const double*> rows{keys[k].value.data(), keys[k].out.data(), keys[k + 1].in.data(),
                                   keys[k + 1].value.data()};
    for (; i < segments_[k].end; ++i) {
      Sample& sample = samples_[i];
      const Four<double>& b = sample.basis;
      double* residual = &residuals_[i * n];
      double squared = 0;
      for (std::size_t c = 0; c < n; ++c) {
        const double fitted = b[0] * rows[0][c] + b[1] * rows[1][c] + b[2] * rows[2][c] + b[3] * rows[3][c];
        residual[c] = (targets_[i * n + c] - fitted) * scale;
        squared += residual[c] * residual[c];
      }
      if (stretch_.metric == Metric::rotation) squared = across_squared(&targets_[i * n], residual, squared);
      sample.error = squared;
      misfit.worst = std::max(misfit.worst, squared);
      misfit.cost += sample.weight * squared * squared;
      misfit.weighted += sample.weight * squared;
      weights += sample.weight;
    }
  }
  return {std::sqrt(misfit.worst), misfit.cost, std::sqrt(misfit.weighted / weights)};
}

void KeyFitter::build_equations() {
  const std::size_t n = stretch_.dimension;
  band_.assign(unknowns_, {});
  corrections_.assign(unknowns_ * n, 0);
  std::size_t begin = 0;
  for (const Segment& segment : segments_) {
    for (std::size_t a = 0; a < kBand; ++a) {
      const int row = segment.unknowns[a];
      if (row == kFixed) continue;
      Four<double> products{};
      double* sums = &corrections_[static_cast<std::size_t>(row) * n];
      for (std::size_t i = begin; i < segment.end; ++i) {
        const Sample& sample = samples_[i];
        const double weight = sample.weight * sample.basis[a];
        for (std::size_t b = 0; b < kBand; ++b) products[b] += weight * sample.basis[b];
        for (std::size_t c = 0; c < n; ++c) sums[c] += weight * residuals_[i * n + c];
      }
      for (std::size_t b = 0; b < kBand; ++b) {
        const int column = segment.unknowns[b];
        if (column != kFixed && column <= row) band_[row][row - column] += products[b];
      }
    }
    begin = segment.end;
  }
}

// Banded Cholesky factorisation. The diagonal is raised slightly, so that an unknown that the samples do not
// determine stays unchanged.
void KeyFitter::solve_equations() {
  constexpr double kRidge = 1 + 1e-10;
  const std::size_t n = stretch_.dimension;
  const auto subtract = [&](std::size_t row, std::size_t other, double factor) {
    for (std::size_t c = 0; c < n; ++c) corrections_[row * n + c] -= factor * corrections_[other * n + c];
  };
  const auto divide = [&](std::size_t row) {
    for (std::size_t c = 0; c < n; ++c) corrections_[row * n + c] /= band_[row][0];
  };
  for (std::size_t i = 0; i < unknowns_; ++i) {
    Four<double>& row = band_[i];
    row[0] *= kRidge;
    for (std::size_t back = std::min(i, kBand - 1); back > 0; --back) {
      const Four<double>& above = band_[i - back];
      for (std::size_t further = back + 1; further < kBand; ++further)
        row[back] -= row[further] * above[further - back];
      row[back] /= above[0];
      row[0] -= row[back] * row[back];
      subtract(i, i - back, row[back]);
    }
    row[0] = row[0] > 0 ? std::sqrt(row[0]) : INFINITY;
    divide(i);
  }
  for (std::size_t i = unknowns_; i-- > 0;) {
    for (std::size_t on = 1; on < kBand && i + on < unknowns_; ++on) subtract(i, i + on, band_[i + on][on]);
    divide(i);
  }
}

void KeyFitter::correct(std::span<FitKey> keys) {
  build_equations();
  solve_equations();
  const std::size_t n = stretch_.dimension;
  const double scale = stretch_.tolerance / stretch_.error_per_unit();
  const auto add = [&](Vector& to, int unknown) {
    for (std::size_t c = 0; unknown != kFixed && c < n; ++c)
      to[c] += scale * corrections_[static_cast<std::size_t>(unknown) * n + c];
  };
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    add(keys[k].value, segments_[k].unknowns[0]);
    add(keys[k].out, segments_[k].unknowns[1]);
    add(keys[k + 1].in, segments_[k].unknowns[2]);
    if (k > 0 && stretch_.metric == Metric::rotation) normalise(keys[k]);
  }
}

KeyFitter::Misfit KeyFitter::solve(std::span<FitKey> keys) {
  WorkWatch::step();
  number_unknowns(keys);
  samples_.clear();
  targets_.clear();
  for (std::size_t k = 0; k < segments_.size(); ++k) {
    take_samples(keys[k].knot, keys[k + 1].knot);
    segments_[k].end = samples_.size();
  }
  residuals_.resize(targets_.size());
  const Misfit before = measure(keys);
  // Keys that already fit to within rounding are left untouched, so that a held value stays exactly still.
  constexpr double kAlreadyExact = 1e-7;
  if (unknowns_ == 0 || before.worst < kAlreadyExact) return before;
  correct(keys);
  return measure(keys);
}

bool KeyFitter::is_within_tolerance(std::span<const FitKey> keys) {
  const double tolerance = stretch_.tolerance;
  for (std::size_t k = 1; k < keys.size(); ++k) {
    // A player that flips a quaternion's sign to take the short way would play such a segment wrongly.
    if (stretch_.metric == Metric::rotation && dot(keys[k - 1].value, keys[k].value) <= 0) return false;
    if (bound_.between(keys[k - 1], keys[k], tolerance, tolerance) > tolerance) return false;
  }
  return true;
}

bool KeyFitter::fit(std::span<FitKey> keys) {
  constexpr int kMostRounds = 10;
  // Give up when the worst error is more than this many times the tolerance.
  constexpr double kHopeless = 2.5;
  // Added to each error when reweighting, so that no sample's weight falls to zero.
  constexpr double kLeastError = 1e-3;
  // After the exact check fails, repeat it only when the sampled error has shrunk by this factor.
  constexpr double kRecheckFactor = 0.98;
  Misfit misfit = solve(keys);
  double worth_checking = 1;
  for (int round = 0;; ++round) {
    if (misfit.worst <= worth_checking) {
      if (is_within_tolerance(keys)) return true;
      worth_checking = kRecheckFactor * misfit.worst;
    }
    if (round == kMostRounds || unknowns_ == 0 || !(misfit.weighted < worth_checking) ||
        misfit.worst > kHopeless)
      return false;
    for (Sample& sample : samples_) sample.weight *= std::sqrt(sample.error) + kLeastError;
    correct(keys);
    misfit = measure(keys);
  }
}

}  // namespace keyrail
