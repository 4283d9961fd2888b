#pragma once

// What the store keeps of the references between documents.

#include "document/compile/model.hpp"
#include "store/backend.hpp"

namespace keyrail {

/// One for each document that a checked camera refers to.
std::vector<Link> links_of(const Document& document, const Referents& referents);

/// Whether the revision with this summary is of a link's kind.
bool is_of_kind(const std::string& summary, LinkKind kind);

/// In words, such as "a track of points".
std::string_view describe(LinkKind kind);

/// A 409 that names the cameras which refer to a document. It says "`refusal`, since ... refer to it."
Problem still_referred_to(const std::string& refusal, std::span<const std::string> cameras);

}  // namespace keyrail
