// The same motion at other times.

#include "edit/recast/recast.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

StepResult run_shift(Step& step) {
  step.allow_one_of("by", "to");
  if (const std::optional<double> start = step.fields.number("to"))
    return map_motion_times(step, {step.model().span().start, *start}, "to");
  step.require("by", "the seconds to move by, or else the new start as 'to'");
  return map_motion_times(step, {0, *step.fields.number("by")}, "by");
}

}  // namespace

StepKind shift_step() { return {"shift", {"by", "to", "tolerance"}, run_shift}; }

}  // namespace keyrail
