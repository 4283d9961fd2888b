// Each fit solves for a correction to the last one, so the rounding errors of one are removed by the next.

#include "curve/smooth/smoothing_spline.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

using Four = std::array<double, 4>;

/// The basis of the middle one of five spans. Its Bezier points come from de Boor's algorithm.
std::array<Four, 4> basis_of(std::span<const double, 5> lengths) {
  const auto mix = [](const Four& a, const Four& b, double share) {
    Four mixed{};
    for (std::size_t k = 0; k < 4; ++k) mixed[k] = a[k] + (b[k] - a[k]) * share;
    return mixed;
  };
  const double before = lengths[1];
  const double own = lengths[2];
  const double after = lengths[3];
  const Four left = mix({1, 0, 0, 0}, {0, 1, 0, 0}, (lengths[0] + before) / (lengths[0] + before + own));
  const Four p1 = mix({0, 1, 0, 0}, {0, 0, 1, 0}, before / (before + own + after));
  const Four p2 = mix({0, 1, 0, 0}, {0, 0, 1, 0}, (before + own) / (before + own + after));
  const Four right = mix({0, 0, 1, 0}, {0, 0, 0, 1}, own / (own + after + lengths[4]));
  const Four p0 = mix(left, p1, before / (before + own));
  const Four p3 = mix(p2, right, own / (own + after));
  std::array<Four, 4> powers{};
  for (std::size_t k = 0; k < 4; ++k) {
    powers[0][k] = p0[k];
    powers[1][k] = 3 * (p1[k] - p0[k]);
    powers[2][k] = 3 * (p2[k] - 2 * p1[k] + p0[k]);
    powers[3][k] = p3[k] - p0[k] - 3 * (p2[k] - p1[k]);
  }
  return powers;
}

std::size_t fixed_coefficients(const MoveEnd& end) {
  if (end.kind == MoveEnd::Kind::at_rest) return 3;
  return end.kind == MoveEnd::Kind::pinned ? 1 : 0;
}

}  // namespace

SmoothingSpline::SmoothingSpline(const Corridor& corridor, MoveEnds ends)
    : corridor_(corridor),
      dimension_(corridor.path.dimension),
      is_closed_(ends.first.kind == MoveEnd::Kind::closed),
      origin_(corridor.metric == Metric::rotation ? Vector(dimension_) : corridor.centre(0)),
      ends_(std::move(ends)) {
  if (corridor.metric == Metric::rotation && dot(corridor.centre(0), corridor.centre(corridor.pieces())) < 0)
    seam_sign_ = -1;
}

void SmoothingSpline::set_knots(const std::vector<double>& knots) {
  knots_ = knots;
  lay_out_spans();
  if (tightness_.size() != corridor_.pieces() + 1) take_samples();
  evaluate_bases();
  set_coefficients();
  measure<0>();
}

void SmoothingSpline::lay_out_spans() {
  const std::size_t n = spans();
  lengths_.assign(n + 4, 0);
  first_samples_.clear();
  bases_.clear();
  for (std::size_t span = 0; span < n; ++span) {
    lengths_[span + 2] = (knots_[span + 1] - knots_[span]) / (knots_.back() - knots_.front());
    first_samples_.push_back(corridor_.sample_at(knots_[span]));
  }
  first_samples_.push_back(corridor_.pieces() + 1);
  for (std::size_t k = 0; is_closed_ && k < 2; ++k) {
    lengths_[k] = lengths_[n + k];
    lengths_[n + 2 + k] = lengths_[2 + k];
  }
  for (std::size_t span = 0; span < n; ++span)
    bases_.push_back(basis_of(std::span(lengths_).subspan(span).first<5>()));
}

void SmoothingSpline::take_samples() {
  const std::size_t samples = first_samples_.back();
  const double radius = corridor_.radius();
  sample_bases_.resize(samples);
  centres_.resize(samples * dimension_);
  gaps_.resize(samples * dimension_);
  tightness_.resize(samples);
  squared_gaps_.resize(samples);
  for (std::size_t i = 0; i < samples; ++i) {
    WorkWatch::step();
    const Vector centre = corridor_.centre(i);
    for (std::size_t c = 0; c < dimension_; ++c)
      centres_[i * dimension_ + c] = (centre[c] - origin_[c]) / radius;
    const double room = 1 - corridor_.step(i) / (2 * radius);
    tightness_[i] = 1 / (room * room);
  }
}

void SmoothingSpline::evaluate_bases() {
  for (std::size_t span = 0; span < spans(); ++span) {
    const Basis& basis = bases_[span];
    for (std::size_t i = first_samples_[span]; i < first_samples_[span + 1]; ++i) {
      const double u = (corridor_.path.times[i] - knots_[span]) / (knots_[span + 1] - knots_[span]);
      for (std::size_t k = 0; k < 4; ++k)
        sample_bases_[i][k] = basis[0][k] + u * (basis[1][k] + u * (basis[2][k] + u * basis[3][k]));
    }
  }
}

/// Starts from the samples at the knots, and from what the ends prescribe.
void SmoothingSpline::set_coefficients() {
  const std::size_t count = spans() + 3;
  first_free_ = fixed_coefficients(ends_.first);
  end_free_ = is_closed_ ? spans() : count - fixed_coefficients(ends_.last);
  coefficients_.resize(count * dimension_);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t sample = first_samples_[std::clamp<std::size_t>(k, 1, spans()) - 1];
    for (std::size_t c = 0; c < dimension_; ++c) {
      double& coefficient = coefficients_[k * dimension_ + c];
      if (k >= first_free_ && k < end_free_) {
        coefficient = centres_[sample * dimension_ + c];
      } else if (is_closed_) {
        coefficient = seam_sign_ * coefficients_[(k - spans()) * dimension_ + c];
      } else {
        coefficient =
            ((k < first_free_ ? ends_.first : ends_.last).value[c] - origin_[c]) / corridor_.radius();
      }
    }
  }
  matrix_ = {end_free_ - first_free_, is_closed_ ? BandMatrix::Shape::cyclic : BandMatrix::Shape::open};
  corrections_.resize((end_free_ - first_free_) * dimension_);
}

/// For factors that add up to zero, as those of a derivative do. Differences keep it precise far from the
/// origin.
double SmoothingSpline::combine(std::size_t span, const Four& factors, std::size_t component) const {
  const double* first = &coefficients_[span * dimension_ + component];
  double sum = 0;
  for (std::size_t k = 1; k < 4; ++k) sum += factors[k] * (first[k * dimension_] - *first);
  return sum;
}

/// Adds a span's share of the normal equations, but for the coefficients that are fixed.
void SmoothingSpline::add_equations(std::size_t span, const std::array<Four, 4>& products,
                                    std::span<const double> pulls) {
  std::array<std::size_t, 4> rows{};
  Four signs{};
  for (std::size_t a = 0; a < 4; ++a) {
    const bool wraps = is_closed_ && span + a >= end_free_;
    const std::size_t k = wraps ? span + a - end_free_ : span + a;
    if (k < first_free_ || k >= end_free_) continue;
    rows[a] = k - first_free_;
    signs[a] = wraps ? seam_sign_ : 1;
    for (std::size_t c = 0; c < dimension_; ++c)
      corrections_[rows[a] * dimension_ + c] += signs[a] * pulls[a * dimension_ + c];
    for (std::size_t b = 0; b <= a; ++b) {
      if (signs[b] == 0) continue;
      matrix_.at(std::max(rows[a], rows[b]), std::min(rows[a], rows[b])) +=
          signs[a] * signs[b] * products[a][b];
    }
  }
}

template <std::size_t Dimension>
void SmoothingSpline::add_span(std::size_t span, std::span<const double> weights, std::span<double> pulls) {
  const std::size_t n = Dimension == 0 ? dimension_ : Dimension;
  // The jerk is 6 * cube / length^3 all through the span.
  const Four& cube = bases_[span][3];
  const double squared_length = length(span) * length(span);
  const double stiffness = 36 / (squared_length * squared_length * length(span));
  std::array<Four, 4> products{};
  for (std::size_t a = 0; a < 4; ++a) {
    for (std::size_t b = 0; b < 4; ++b) products[a][b] = stiffness * cube[a] * cube[b];
  }
  for (std::size_t c = 0; c < n; ++c) {
    const double bend = stiffness * combine(span, cube, c);
    for (std::size_t a = 0; a < 4; ++a) pulls[a * n + c] = -bend * cube[a];
  }
  for (std::size_t i = first_samples_[span]; i < first_samples_[span + 1]; ++i) {
    const Four basis = sample_bases_[i];
    for (std::size_t a = 0; a < 4; ++a) {
      const double weight = weights[i] * basis[a];
      for (std::size_t b = 0; b < 4; ++b) products[a][b] += weight * basis[b];
      for (std::size_t c = 0; c < n; ++c) pulls[a * n + c] += weight * gaps_[i * n + c];
    }
  }
  add_equations(span, products, pulls);
}

template <std::size_t Dimension>
void SmoothingSpline::measure() {
  const std::size_t n = Dimension == 0 ? dimension_ : Dimension;
  for (std::size_t span = 0; span < spans(); ++span) {
    const double* p = &coefficients_[span * n];
    for (std::size_t i = first_samples_[span]; i < first_samples_[span + 1]; ++i) {
      const Four b = sample_bases_[i];
      double squared = 0;
      for (std::size_t c = 0; c < n; ++c) {
        const double gap =
            centres_[i * n + c] - (b[0] * p[c] + b[1] * p[n + c] + b[2] * p[2 * n + c] + b[3] * p[3 * n + c]);
        gaps_[i * n + c] = gap;
        squared += gap * gap;
      }
      squared_gaps_[i] = squared * tightness_[i];
    }
  }
}

/// `Dimension` is that of the values, so that the loops over them unroll, or 0 for any.
template <std::size_t Dimension>
void SmoothingSpline::fit_in(std::span<const double> weights) {
  matrix_.clear();
  std::ranges::fill(corrections_, 0);
  std::array<double, 4 * Dimension> few_pulls{};
  std::vector<double> many_pulls(Dimension == 0 ? 4 * dimension_ : 0);
  for (std::size_t span = 0; span < spans(); ++span) {
    WorkWatch::step();
    add_span<Dimension>(span, weights, Dimension == 0 ? std::span(many_pulls) : std::span<double>(few_pulls));
  }
  matrix_.solve(corrections_, dimension_);
  for (std::size_t k = 0; k < corrections_.size(); ++k)
    coefficients_[first_free_ * dimension_ + k] += corrections_[k];
  for (std::size_t k = 0; is_closed_ && k < 3 * dimension_; ++k)
    coefficients_[spans() * dimension_ + k] = seam_sign_ * coefficients_[k];
  measure<Dimension>();
}

void SmoothingSpline::fit(std::span<const double> weights) {
  switch (dimension_) {
    case 3:
      return fit_in<3>(weights);
    case 4:
      return fit_in<4>(weights);
    default:
      return fit_in<0>(weights);
  }
}

Vector SmoothingSpline::jerk(std::size_t span) const {
  const double factor = 6 / (length(span) * length(span) * length(span));
  Vector jerk(dimension_);
  for (std::size_t c = 0; c < dimension_; ++c) jerk[c] = factor * combine(span, bases_[span][3], c);
  return jerk;
}

std::vector<SmoothKey> SmoothingSpline::keys() const {
  const double radius = corridor_.radius();
  std::vector<SmoothKey> keys;
  for (std::size_t knot = 0; knot <= spans(); ++knot) {
    const std::size_t span = std::min(knot, spans() - 1);
    const Basis& basis = bases_[span];
    const auto u = static_cast<double>(knot - span);
    Four values{};
    Four slopes{};
    for (std::size_t k = 0; k < 4; ++k) {
      values[k] = basis[0][k] + u * (basis[1][k] + basis[2][k] + basis[3][k]);
      slopes[k] = basis[1][k] + u * (2 * basis[2][k] + 3 * basis[3][k]);
    }
    SmoothKey key{knots_[knot], origin_, Vector(dimension_)};
    for (std::size_t c = 0; c < dimension_; ++c) {
      key.value[c] += radius * (coefficients_[span * dimension_ + c] + combine(span, values, c));
      key.velocity[c] = radius * combine(span, slopes, c) / (knots_[span + 1] - knots_[span]);
    }
    keys.push_back(std::move(key));
  }
  // What the ends prescribe holds to the last bit.
  for (const auto& [end, key] : {std::pair{&ends_.first, &keys.front()}, {&ends_.last, &keys.back()}}) {
    if (fixed_coefficients(*end) > 0) key->value = end->value;
    if (end->kind == MoveEnd::Kind::at_rest) key->velocity = Vector(dimension_);
  }
  if (is_closed_) keys.back() = {knots_.back(), keys[0].value * seam_sign_, keys[0].velocity * seam_sign_};
  return keys;
}

}  // namespace keyrail
