#include "store/listed_name.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "document/json/text.hpp"

namespace keyrail {
namespace {

/// The bytes that one character takes.
struct Lengths {
  std::size_t in_json;
  std::size_t in_utf8;
};

/// `json` is the rest of a JSON string, from the start of a character.
Lengths first_character(std::string_view json) {
  constexpr std::size_t kUnicodeEscape = 6;
  if (json.front() != '\\') {
    const std::size_t length = std::max<std::size_t>(1, utf8_length(json));
    return {length, length};
  }
  if (!json.starts_with("\\u") || json.size() < kUnicodeEscape) return {2, 1};
  unsigned code = 0;
  std::from_chars(json.data() + 2, json.data() + kUnicodeEscape, code, 16);
  const bool starts_surrogate_pair = code >= 0xD800 && code < 0xDC00;
  if (starts_surrogate_pair && json.substr(kUnicodeEscape).starts_with("\\u")) return {2 * kUnicodeEscape, 4};
  std::string utf8;
  append_utf8(utf8, code);
  return {kUnicodeEscape, utf8.size()};
}

}  // namespace

void set_listed_name(Listed& item, std::string_view json) {
  std::size_t name_bytes = 0;
  for (std::size_t end = 1; end < json.size() && json[end] != '"';) {
    const Lengths character = first_character(json.substr(end));
    name_bytes += character.in_utf8;
    if (name_bytes > kLongestListedName) {
      item.name = std::string(json.substr(0, end)) + '"';
      item.is_name_truncated = true;
      return;
    }
    end += character.in_json;
  }
  item.name = json;
}

}  // namespace keyrail
