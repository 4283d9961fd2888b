#pragma once

// The members that make a camera follow, shake and cut.

#include "document/compile/track_document.hpp"

namespace keyrail {

/// Reads `shake`, `shots`, and a `position` or a `target` that follows, into a spec that has its constants
/// already. Throws a Problem.
void read_rig(Document& camera, const Context& context, CameraSpec& spec);

/// Applies the rules for new writes to a compiled camera's shots and shake.
void check_rig(const Camera& camera, const Fields& fields, const Context& context);

}  // namespace keyrail
