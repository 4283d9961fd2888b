#pragma once

// Each step is in the file of its name. The table in edit/step_table.cpp lists them.

#include "edit/base/step.hpp"

namespace keyrail {

StepKind shift_step();
StepKind stretch_step();
StepKind trim_step();
StepKind reverse_step();
StepKind transform_step();
StepKind set_step();
StepKind interpolate_step();
StepKind cuts_step();
StepKind reduce_step();
StepKind smooth_step();
StepKind limit_step();
StepKind orbit_step();
StepKind dolly_zoom_step();

}  // namespace keyrail
