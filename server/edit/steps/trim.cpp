// The same motion, on one range of time only.

#include <algorithm>

#include "curve/base/number_text.hpp"
#include "edit/recast/recast.hpp"
#include "edit/recast/trim_keys.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

class Trim final : public Recast {
 public:
  Trim(double from, double to) : Recast(from, to, {}) {}

  /// Part of a lap does not close.
  bool change(Document& document, const CameraChannel* /*channel*/) const override {
    document.header.erase("closed");
    document.header.erase("period");
    return true;
  }

  [[nodiscard]] std::optional<Rewrite> rewrite(const Part& part, int attempt,
                                               const ReduceOptions& options) const override {
    const double first = part.motion.keyed_time(from(), Side::leaving);
    const double last = part.motion.keyed_time(to(), Side::arriving);
    if (attempt > 1 || !(first < last)) return std::nullopt;
    std::optional<Rewrite> trimmed =
        trim_keys(part, first, last, attempt == 0 ? CutSegments::split : CutSegments::fitted, options);
    // Under a pacing, the keys that are left must still span the range.
    if (trimmed && (first != from() || last != to()))
      map_times(trimmed->track, {first, from(), (to() - from()) / (last - first)});
    return trimmed;
  }
};

StepResult run_trim(Step& step) {
  const Span& span = step.model().span();
  if (!step.fields.has("to")) step.require("from", "the first time to keep, or the last as 'to', or both");
  double from = step.fields.number("from").value_or(span.start);
  double to = step.fields.number("to").value_or(span.end);
  if (step.fields.has("from") && step.fields.has("to") && !(from < to))
    step.fields.refuse("out_of_range", "to",
                       "to must be later than from, which is " + number_text(from) + ".");

  // Beyond an end that holds there is nothing to keep. A loop or a line goes on, so more of it can be kept.
  const bool starts_too_late = span.after == Extrapolation::hold && from >= span.end;
  if (span.before == Extrapolation::hold) from = std::max(from, span.start);
  if (span.after == Extrapolation::hold) to = std::min(to, span.end);
  if (!(from < to)) {
    step.fields.refuse("out_of_range", starts_too_late || !step.fields.has("to") ? "from" : "to",
                       "The motion runs from " + number_text(span.start) + " to " + number_text(span.end) +
                           ", so none of it is in that range.");
  }
  if (from == span.start && to == span.end) return {step.document(), {{{"max_error", "0"}}}};
  return Trim(from, to).run(step);
}

}  // namespace

StepKind trim_step() { return {"trim", {"from", "to", "tolerance"}, run_trim}; }

}  // namespace keyrail
