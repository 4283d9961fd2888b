#pragma once

// Errors and limits that the readers of many formats share.

#include <string>
#include <string_view>

#include "document/json/problem.hpp"

namespace keyrail {

/// However few keys a document has, holding or storing it costs about as much as this many numbers.
inline constexpr std::size_t kNumbersPerDocument = 400;

/// The file can be read in two ways, and the parameter would settle it.
inline Problem ambiguous_file(std::string_view parameter, const std::string& detail) {
  return Problem::in_query("ambiguous_file", parameter, detail);
}

/// Throws a Problem if a document would have too many keys.
inline void check_key_count(std::size_t keys, const Limits& limits) {
  if (keys <= limits.keys) return;
  throw Problem(422, "too_many_keys",
                "The file has more than " + std::to_string(limits.keys) +
                    " keys for one document. Split it, or raise --max-keys.");
}

}  // namespace keyrail
