#pragma once

// Documents of any collection, surfaces included.

#include "document/compile/model.hpp"

namespace keyrail {

/// Reads, checks and compiles a body in UTF-8 or UTF-16. Throws a Problem.
Checked read_document(Collection collection, std::string body, const Limits& limits,
                      const Resolver& resolve = {});

/// Checks and compiles a document. Without a locator, its problems and warnings point nowhere.
Checked check_document(Document document, const Locator& locate = {},
                       const std::optional<Limits>& limits = {}, const Resolver& resolve = {});

/// Gives the keys of a stored document, and of its channels, the frame rates that its members say.
void set_frame_rates(Document& document);

/// Compiles a document that some release accepted and stored, applying no limit and no rule for new writes.
/// It sets the keys' frame rates, and moves any keys in a channel's member to Document::channel_keys.
Checked open_stored(Document document, const Resolver& resolve = {});

}  // namespace keyrail
