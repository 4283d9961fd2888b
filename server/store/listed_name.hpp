#pragma once

#include <cstddef>
#include <string_view>

#include "store/backend.hpp"

namespace keyrail {

/// A list shows at most this many bytes of a name, in UTF-8. The first release stored names of any length.
inline constexpr std::size_t kLongestListedName = 1024;

/// This much of a name's JSON text is enough to tell whether the name is longer than that. An escape such as
/// \u0001 spells one byte with six, and the rest allows for the quotes and for one more character.
inline constexpr std::size_t kListedNameJsonBytes = 6 * kLongestListedName + 16;

/// Sets an item's name from a JSON string, or from the first kListedNameJsonBytes of one. A name that is too
/// long is cut between two characters.
void set_listed_name(Listed& item, std::string_view json);

}  // namespace keyrail
