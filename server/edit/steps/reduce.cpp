// Few keys within a tolerance of the original.

#include <utility>

#include "edit/base/refit.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

StepResult run_reduce(Step& step) {
  ShotOptions options = read_tolerances(step);
  options.lengths.tangents = step.fields.choice("tangents", kTangents).value_or(options.lengths.tangents);
  ReducedDocument reduced = reduce_document(step.document(), step.model(), options);
  const bool has_changed = !reduced.channels.empty();
  StepResult result = refit_result(std::move(reduced));
  result.reached.set("reduced", has_changed ? "true" : "false");
  return result;
}

}  // namespace

StepKind reduce_step() {
  return {.op = "reduce",
          .fields = {"tolerance", "angle_tolerance", "tangents"},
          .run = run_reduce,
          .takes_rigs = true};
}

}  // namespace keyrail
