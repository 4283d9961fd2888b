#pragma once

// The other documents that a camera names.

#include <span>
#include <string>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

struct Reference {
  Address address;
  std::string pointer;  ///< To the member that names it.
};

/// In the order of the document, with repeats. A member that is malformed names nothing: compiling reports
/// it.
std::vector<Reference> references_of(const Document& document);

/// Whether a camera's member is an object with "follow".
bool is_follow(const Header& camera, std::string_view member);

/// A 422 for a reference to what does not exist. `cure` is a sentence.
Problem unknown_reference(const Reference& reference,
                          std::string_view cure = "Store it first, or correct the id.");

}  // namespace keyrail
