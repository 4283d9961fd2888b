#pragma once

#include "document/compile/model.hpp"

namespace keyrail {

/// Returns the JSON of the document that a reference names, or nothing if there is none.
using TextSource = std::function<std::optional<std::string>(const Reference& reference)>;

/// Resolves references without a store, by reading each document once. It refuses cycles. For one thread at a
/// time.
Resolver text_resolver(TextSource source, const Limits& limits);

}  // namespace keyrail
