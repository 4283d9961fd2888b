#pragma once

#include "document/compile/model.hpp"

namespace keyrail {

/// As check_document() on a document whose keys have become `keys`, but for the warnings about keys that did
/// not change. Given what the document compiled to, a plain open track is compiled only around the changed
/// pages.
Checked recompile(const Document& before, const Model* compiled, KeyList keys,
                  const std::function<Pointer(const KeyList&, const Setting&)>& locate);

}  // namespace keyrail
