#pragma once

#include "curve/freeform/free_form.hpp"
#include "document/source/fields.hpp"

namespace keyrail {

struct CurveMember {
  FreeForm form;
  bool is_scalar = false;
};

/// Reads and respells a track's member `curve`. Throws a Problem.
CurveMember read_curve_member(Fields& track, const Limits& limits);

}  // namespace keyrail
