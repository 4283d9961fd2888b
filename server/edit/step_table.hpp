#pragma once

#include <vector>

#include "edit/base/step.hpp"

namespace keyrail {

/// Every step that an edit may have.
const std::vector<StepKind>& step_kinds();

}  // namespace keyrail
