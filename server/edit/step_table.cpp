#include "edit/step_table.hpp"

#include "edit/steps/steps.hpp"

namespace keyrail {

const std::vector<StepKind>& step_kinds() {
  static const std::vector<StepKind> kinds{
      // These change a move.
      shift_step(),
      stretch_step(),
      trim_step(),
      reverse_step(),
      transform_step(),
      set_step(),
      interpolate_step(),
      cuts_step(),
      reduce_step(),
      smooth_step(),
      limit_step(),
      // These make one.
      orbit_step(),
      dolly_zoom_step(),
  };
  return kinds;
}

}  // namespace keyrail
