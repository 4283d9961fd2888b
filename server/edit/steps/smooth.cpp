// The calmest motion within a tolerance of the original.

#include "curve/smooth/smooth.hpp"

#include "edit/base/refit.hpp"
#include "edit/steps/steps.hpp"

namespace keyrail {
namespace {

Reduction smooth_channel(const Motion& motion, const ReduceOptions& options) {
  return smooth(motion, {options.accuracy, options.progress});
}

StepResult run_smooth(Step& step) {
  ShotOptions options = read_tolerances(step);
  options.fit = smooth_channel;
  StepResult result = refit_result(refit_document(step.document(), step.model(), options));
  if (const CameraPtr& camera = step.model().camera(); camera && camera->spec().target) {
    result.warnings.push_back(
        {"dropped",
         "The smoothed camera has a rotation in place of its target, so that its view stays "
         "within angle_tolerance. To aim it again, set rotation to null and give a target."});
  }
  return result;
}

}  // namespace

StepKind smooth_step() { return {"smooth", {"tolerance", "angle_tolerance"}, run_smooth}; }

}  // namespace keyrail
