#pragma once

// For the steps that give a motion new keys within a tolerance.

#include "document/change/reduced.hpp"
#include "edit/base/step.hpp"

namespace keyrail {

/// From `tolerance` and `angle_tolerance`. A rotation track needs only one of them.
ShotOptions read_tolerances(const Step& step);

/// The document, with `max_error` and each channel's keys and error as what the step reached.
StepResult refit_result(ReducedDocument refitted);

}  // namespace keyrail
