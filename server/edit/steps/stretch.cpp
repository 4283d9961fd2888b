// The same motion, slower or faster, from the same start.

#include "edit/recast/recast.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

StepResult run_stretch(Step& step) {
  const Span& span = step.model().span();
  step.allow_one_of("factor", "duration");
  if (const std::optional<double> duration = step.positive("duration")) {
    if (span.duration() == 0)
      step.fields.refuse("out_of_range", "duration",
                         "The motion takes no time, so it cannot be stretched. Add a key.");
    return map_motion_times(step, {span.start, span.start, *duration / span.duration()}, "duration");
  }
  step.require("factor", "how many times as long it should take, or else the new 'duration'");
  return map_motion_times(step, {span.start, span.start, *step.positive("factor")}, "factor");
}

}  // namespace

StepKind stretch_step() { return {"stretch", {"factor", "duration", "tolerance"}, run_stretch}; }

}  // namespace keyrail
