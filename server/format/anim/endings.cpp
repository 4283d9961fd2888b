#include "format/anim/endings.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

namespace keyrail::anim {
namespace {

/// The curve's keys, and as far beyond them as it makes a limited number of cycles.
Span reach_of(const AnimCurve& curve) {
  const double period = curve.times().back() - curve.times().front();
  const auto extra = [&](const Ending& ending) {
    return std::isfinite(ending.cycles) ? ending.cycles * period : 0;
  };
  return {curve.times().front() - extra(curve.before), curve.times().back() + extra(curve.after)};
}

bool is_endless(const Ending& ending) {
  return ending.mode != Extrapolation::hold && !std::isfinite(ending.cycles);
}

bool carries_over(const Ending& ending, Dependence dependence) {
  return !std::isfinite(ending.cycles) && (dependence == Dependence::linear || !ending.drifts());
}

Span unroll(const CurveGroup& group, Span span, const Span& range, const std::string& subject,
            Reading& reading) {
  if (range.duration() > 0) span = {std::min(span.start, range.start), std::max(span.end, range.end)};
  for (CurvePtr* curve : group) {
    if (!(*curve)->moves()) continue;
    if (is_endless((*curve)->before) || is_endless((*curve)->after)) warn_of_cut_ending(subject, reading);
    reading.expect_keys((*curve)->unrolled_size(span.start, span.end));
    *curve = std::make_shared<AnimCurve>((*curve)->unrolled(span.start, span.end));
  }
  return span;
}

}  // namespace

void warn_of_cut_ending(const std::string& subject, Reading& reading) {
  reading.warn("dropped",
               "Curves that go on for ever in ways that one track cannot were followed to the ends of the "
               "file's time range, and hold beyond",
               subject);
}

Span align(const CurveGroup& group, Dependence dependence, const Span& range, const std::string& subject,
           Reading& reading) {
  std::optional<Span> keyed;
  const AnimCurve* first = nullptr;
  bool are_alike = true;
  bool all_hold = true;
  for (const CurvePtr* pointer : group) {
    const AnimCurve& curve = **pointer;
    if (curve.times().empty()) continue;
    const Span reach = curve.moves() ? reach_of(curve) : Span{curve.times().front(), curve.times().back()};
    keyed = {std::min(keyed.value_or(reach).start, reach.start),
             std::max(keyed.value_or(reach).end, reach.end)};
    if (!curve.moves()) continue;
    if (first == nullptr) first = &curve;
    all_hold = all_hold && curve.before == Ending{} && curve.after == Ending{};
    are_alike = are_alike && curve.before == first->before && curve.after == first->after &&
                curve.times().front() == first->times().front() &&
                curve.times().back() == first->times().back();
  }
  if (first == nullptr || all_hold) return keyed.value_or(range);
  if (are_alike && carries_over(first->before, dependence) && carries_over(first->after, dependence))
    return {first->times().front(), first->times().back(), first->before.mode, first->after.mode};
  return unroll(group, *keyed, range, subject, reading);
}

}  // namespace keyrail::anim
