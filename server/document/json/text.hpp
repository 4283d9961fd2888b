#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace keyrail {

/// Drops a byte-order mark, and turns UTF-16 of either order, marked or not, into UTF-8. Other bytes stay as
/// they are. Throws a 400 Problem for UTF-16 that is cut off or broken.
std::string decode_text(std::string bytes);

/// The length of the well-formed UTF-8 character that `text` starts with, or 0 if there is none.
std::size_t utf8_length(std::string_view text);

void append_utf8(std::string& out, char32_t code_point);

}  // namespace keyrail
