#pragma once

// Takes well-formed JSON text apart without reading its values, so that each keeps its spelling.

#include <string_view>
#include <vector>

namespace keyrail {

/// The elements of an array, or the names (with their quotes) and values of an object in turn. The text must
/// have no white space outside its strings, as is so for a Member.
std::vector<std::string_view> json_parts(std::string_view json);

}  // namespace keyrail
