#pragma once

#include "document/compile/model.hpp"

namespace keyrail {

/// Adds the keys of a body, which is {"keys": [...]} or a bare array, merging each into any key at its time.
/// What the document has compiled to, if given, saves compiling most of it again.
Checked add_keys(const Document& document, std::string body, const Limits& limits,
                 const Model* compiled = nullptr);

/// Removes the keys from one time to another, both included. Empty if there are none.
std::optional<Checked> remove_keys(const Document& document, double from, double to,
                                   const Model* compiled = nullptr);

}  // namespace keyrail
