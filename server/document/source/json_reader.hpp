#pragma once

#include <string>
#include <string_view>

#include "document/source/document.hpp"
#include "document/source/key_reader.hpp"

namespace keyrail {

struct JsonSource {
  std::string_view text;  ///< UTF-8.
  Limits limits;
  std::string pointer;  ///< To the text, if it is part of a larger body.
};

/// Everything in a text other than its keys, which went to the sink.
struct JsonOutline {
  Header header;             ///< Without its null members.
  std::string keys_pointer;  ///< To the array of keys: the text's own pointer if the text is just that array.
  bool is_array = false;
  bool has_keys = false;
};

/// Reads an object, or a bare array of keys, in one pass. Without a sink, `keys` is a member like any other.
/// Outside `meta`, an object such as {"x": 1, "y": 2, "z": 3} becomes an array.
/// Throws a Problem: 400 for broken syntax or deep nesting anywhere, else 422.
JsonOutline read_json(const JsonSource& source, KeyOwner owner = KeyOwner::track, KeyReader::Sink sink = {});

}  // namespace keyrail
