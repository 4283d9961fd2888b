#pragma once

// Checking and compiling a whole document.

#include "document/compile/track_document.hpp"

namespace keyrail {

/// Checks a document of one kind, respells its choices, and compiles it. Throws a Problem.
using Compiler = Model (*)(Document& document, const Context& context);

/// The compiler of tracks and cameras.
Model compile_motion(Document& document, const Context& context);

/// Takes the id out of a document and compiles the rest. Without a locator, its problems and warnings point
/// nowhere. Without a resolver, nothing that it refers to exists.
Checked check_with(Compiler compile, Document document, const Locator& locate = {},
                   const Limits& limits = Limits::none(), Origin origin = Origin::sent,
                   const Resolver& resolve = {});

/// Reads, checks and compiles the text of a track or a camera, in UTF-8 or UTF-16.
Checked read_motion(Collection collection, std::string text, const Limits& limits,
                    const Resolver& resolve = {});

}  // namespace keyrail
