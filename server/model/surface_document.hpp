#pragma once

#include "document/compile/track_document.hpp"

namespace keyrail {

/// Checks a surface's members, and writes its choices back in their own spelling. Throws a Problem.
std::shared_ptr<const Surface> compile_surface_document(Document& document, const Context& context);

/// What a list says of a checked surface, as members of an object.
void write_surface_summary(JsonWriter& json, const Checked& checked);

}  // namespace keyrail
