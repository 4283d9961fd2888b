#pragma once

#include "document/compile/model.hpp"

namespace keyrail {

/// Checks and compiles `before` with its keys replaced by `keys`. The result is that of check_document(),
/// except that it may leave out warnings about unchanged keys. `compiled` is the model of `before`, or null.
/// If it is given and is a plain open track, only the segments near the changed pages are compiled again.
Checked recompile(const Document& before, const Model* compiled, KeyList keys,
                  const std::function<Pointer(const KeyList&, const Setting&)>& locate);

}  // namespace keyrail
