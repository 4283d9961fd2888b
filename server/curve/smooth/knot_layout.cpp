#include "curve/smooth/knot_layout.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/smooth/sharp_knots.hpp"

namespace keyrail {

void refuse_abrupt_motion() {
  throw TooMuch(
      "The motion changes too abruptly to smooth within the tolerance. Raise it, or mark a cut there.");
}

KnotLayout::KnotLayout(Corridor corridor, std::size_t fewest_spans, std::size_t most_knots)
    : given_times_(corridor.path.times),
      knots_(sharp_knots(corridor)),
      corridor_(with_curves_sampled(std::move(corridor))),
      most_knots_(most_knots) {
  // Starting from one span would take more rounds of splitting the longer the motion is.
  constexpr std::size_t kMostSamples = 512;
  corridor_.add_samples(knots_);
  weights_.resize(corridor_.pieces() + 1);
  sample_every_span();
  std::vector<Change> changes;
  do {
    changes.clear();
    for (std::size_t span = 0; span < spans(); ++span) {
      const std::size_t samples = corridor_.sample_at(knots_[span + 1]) - corridor_.sample_at(knots_[span]);
      changes.push_back(samples > kMostSamples || spans() < fewest_spans ? Change::split : Change::none);
    }
  } while (change(changes));
  if (spans() < fewest_spans) refuse_abrupt_motion();
}

bool KnotLayout::change(const std::vector<Change>& changes) {
  std::vector<double> knots;
  for (std::size_t span = 0; span < spans(); ++span) {
    if (changes[span] != Change::join_previous) knots.push_back(knots_[span]);
    if (changes[span] != Change::split) continue;
    const double middle = middle_of(span);
    if (middle > knots_[span] && middle < knots_[span + 1]) knots.push_back(middle);
  }
  knots.push_back(knots_.back());
  if (knots.size() > most_knots_)
    throw TooMuch("The tolerance needs more keys than a document may hold. Raise it.");
  if (knots == knots_) return false;
  knots_ = std::move(knots);
  sample_every_span();
  return true;
}

bool KnotLayout::add_samples(std::span<const double> times) {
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

void KnotLayout::sample_every_span() {
  constexpr double kSamplesPerSpan = 5;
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

/// One of the original's own keys or frames if there is one near the middle, or else the nearest sample.
double KnotLayout::middle_of(std::size_t span) const {
  const double length = knots_[span + 1] - knots_[span];
  const double middle = knots_[span] + length / 2;
  const auto nearest = [middle](const std::vector<double>& times) {
    const auto after = std::lower_bound(times.begin() + 1, times.end() - 1, middle);
    return *after - middle < middle - *(after - 1) ? *after : *(after - 1);
  };
  const double given = nearest(given_times_);
  return std::abs(given - middle) <= length / 4 ? given : nearest(corridor_.path.times);
}

}  // namespace keyrail
