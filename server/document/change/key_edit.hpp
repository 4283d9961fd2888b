#pragma once

// Adding and removing keys. Each function takes what the document compiled to, and throws a Problem.
// For a camera, `only` may name one channel to edit, and every other channel then moves as it did.

#include <optional>
#include <string>

#include "document/compile/model.hpp"

namespace keyrail {

/// Adds the keys of a body, which is {"keys": [...]} or a bare array, merging each into any key at its time.
/// Without `compiled`, the document is compiled first.
Checked add_keys(const Document& document, std::string body, const Limits& limits,
                 const Model* compiled = nullptr, const CameraChannel* only = nullptr,
                 const Resolver& resolve = {});

/// Removes the keys from one time to another, both included. Empty if there are none.
std::optional<Checked> remove_keys(const Document& document, double from, double to,
                                   const Model* compiled = nullptr, const CameraChannel* only = nullptr,
                                   const Resolver& resolve = {});

}  // namespace keyrail
