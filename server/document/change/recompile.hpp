#pragma once

#include "document/compile/model.hpp"

namespace keyrail {

/// Finds the pointer to a setting of a key in a list.
using KeyLocator = std::function<Pointer(const KeyList&, const Setting&)>;

/// Checks and compiles `after`, which is `before` with some keys changed. `compiled` is the model of
/// `before`. The result has the bits that a whole compile gives, but may lack warnings about unchanged keys.
///
/// Only the keys near the change are compiled, and spliced in. A list of keys is compiled whole if it has
/// pacing or a `natural` segment, and a document if it is closed or its other members have changed.
Checked recompile(const Document& before, const Model& compiled, Document after, const KeyLocator& locate,
                  const Resolver& resolve);

}  // namespace keyrail
