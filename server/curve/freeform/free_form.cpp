#include "curve/freeform/free_form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

[[noreturn]] void refuse_overflow() {
  throw SpecError("overflow", {{}, "points"},
                  "The curve overflows: its points are too large, or its pieces too short. Rescale it.");
}

/// Rewrites polynomials in x, which runs from -1 to 1, in s = (x + 1) / 2 (Horner's shift).
std::vector<double> from_centred(std::span<long double> terms, std::size_t dimension) {
  const std::size_t count = terms.size() / dimension;
  for (std::size_t pass = 0; pass + 1 < count; ++pass) {
    for (std::size_t i = (count - 1) * dimension; i-- > pass * dimension;) terms[i] -= terms[i + dimension];
  }
  std::vector<double> shifted(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    shifted[i] = static_cast<double>(std::ldexp(terms[i], static_cast<int>(i / dimension)));
  return shifted;
}

long double largest(std::span<const long double> numbers) {
  long double size = 0;
  for (const long double number : numbers)
    size = std::isfinite(number) ? std::max(size, std::abs(number)) : INFINITY;
  return size;
}

}  // namespace

void FreeForm::add_piece(double end, std::span<const double> terms) {
  constexpr std::size_t kMostNumbers = 32'000'000;
  WorkWatch::step();
  if (!(end > ends_.back())) return;
  if (terms_.size() > kMostNumbers) {
    throw SpecError("too_much", {{}, "points"},
                    "The curve needs too many segments. Split it, or use fewer points or gentler weights.");
  }
  ends_.push_back(end);
  terms_.insert(terms_.end(), terms.begin(), terms.end());
  offsets_.push_back(terms_.size());
}

// Halves the range until a Taylor polynomial matches the function. Interpolating instead would amplify
// rounding errors in the derivatives.
void FreeForm::add_stretch(double start, double end, const Series& series, double from, double to,
                           double size) {
  constexpr double kTolerance = 1e-14;
  constexpr double kLargestHighTerm = 1e-4;
  constexpr double kShortest = 1e-11;
  WorkWatch::step();
  const double radius = (to - from) / 2;
  std::vector<long double> terms(kSeriesTerms * dimension_);
  series(from + radius, radius, terms);
  const std::span<long double> kept = std::span(terms).first((kMaxDegree + 1) * dimension_);
  const long double scale = std::max<long double>(size * radius, largest(kept.subspan(dimension_)));
  if (std::isinf(largest(kept.first(dimension_)))) refuse_overflow();
  // Large high terms cancel one another in the power basis, and lose digits as they do.
  const bool is_well_conditioned = largest(kept.subspan(6 * dimension_)) <= kLargestHighTerm * scale;
  if (is_well_conditioned && largest(std::span(terms).subspan(kept.size())) <= kTolerance * scale &&
      std::isfinite(scale)) {
    add_piece(to == 1 ? end : start + (end - start) * to, from_centred(kept, dimension_));
    return;
  }
  if (radius < kShortest) {
    throw SpecError("out_of_range", {{}, "weights"},
                    "The curve changes too abruptly to follow. Make its weights or parameters more alike.");
  }
  add_stretch(start, end, series, from, from + radius, size);
  add_stretch(start, end, series, from + radius, to, size);
}

void FreeForm::add_analytic(double end, const Series& series, const Vector& first, const Vector& last,
                            double size) {
  const std::size_t offset = terms_.size();
  add_stretch(ends_.back(), end, series, 0, 1, size);
  if (terms_.size() > offset) std::ranges::copy(first, &terms_[offset]);
  last_ = last;
}

bool FreeForm::ends_as_it_starts() const {
  const Vector first = first_value();
  double size = 0;
  for (std::size_t piece = 0; piece + 1 < offsets_.size(); ++piece) {
    const std::span<const double> terms =
        std::span(terms_).subspan(offsets_[piece], offsets_[piece + 1] - offsets_[piece]);
    size = std::max({size, norm(Vector(terms.first(dimension_)) - first), norm(terms.subspan(dimension_))});
  }
  constexpr double kSameValue = 1e-9;
  return norm(last_ - first) <= kSameValue * size;
}

Curve FreeForm::compile(double duration, const TrackSettings& settings) const {
  if (!(duration > 0))
    throw SpecError("out_of_range", {{}, "duration"}, "duration must be a positive number of seconds.");
  std::size_t stride = 4 * dimension_;
  for (std::size_t piece = 1; piece < offsets_.size(); ++piece)
    stride = std::max(stride, offsets_[piece] - offsets_[piece - 1]);
  Curve::Parts parts{.dimension = dimension_, .degree = stride / dimension_ - 1, .last_value = last_};
  const Extrapolation by_default = settings.closed ? Extrapolation::loop : Extrapolation::hold;
  Timeline::Parts timeline{{0},
                           {},
                           {},
                           settings.before.value_or(by_default),
                           settings.after.value_or(by_default),
                           settings.closed,
                           false};
  for (std::size_t piece = 1; piece < ends_.size(); ++piece) {
    WorkWatch::step();
    if (!(ends_[piece] * duration > timeline.breaks.back())) continue;
    timeline.breaks.push_back(ends_[piece] * duration);
    const std::size_t offset = parts.coefficients.size();
    parts.coefficients.resize(offset + stride);
    std::copy(&terms_[offsets_[piece - 1]], terms_.data() + offsets_[piece], &parts.coefficients[offset]);
  }
  for (const double joint : joints_) {
    const double time = joint * duration;
    if (time > (timeline.joints.empty() ? 0 : timeline.joints.back().time) && time < duration)
      timeline.joints.push_back({time});
  }

  parts.timeline = Timeline(timeline);
  const bool needs_closing =
      settings.seam == Seam::closing_segment || (settings.seam == Seam::automatic && !ends_as_it_starts());
  if (settings.closed && needs_closing) {
    const double period =
        settings.period.value_or(duration + duration / static_cast<double>(timeline.joints.size() + 1));
    if (!(period > duration) || !std::isfinite(period)) {
      throw SpecError("out_of_range", {{}, "period"},
                      "The period leaves no time for the closing segment. Make it more than the duration.");
    }
    const Curve open(parts);
    TrackSpec closing;
    closing.out.set(closing.add_key(duration, last_), open.at(duration, 1));
    const Vector goal = settings.values_are_angles ? nearest_turn(first_value(), last_) : first_value();
    closing.in.set(closing.add_key(period, goal), open.at(0, 1));
    const Curve cubic = compile_curve(closing);
    parts.coefficients.insert(parts.coefficients.end(), cubic.coefficients(0).begin(),
                              cubic.coefficients(0).end());
    parts.coefficients.resize(parts.coefficients.size() + stride - 4 * dimension_);
    parts.last_value = goal;
    timeline.breaks.push_back(period);
    timeline.joints.push_back({duration});
    parts.timeline = Timeline(std::move(timeline));
  }
  Curve curve(std::move(parts));
  if (!std::isfinite(curve.magnitude()) || !last_.is_finite()) refuse_overflow();
  return curve;
}

}  // namespace keyrail
