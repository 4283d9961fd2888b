#pragma once

// What to tell someone who gave a name that is not known.

#include <array>
#include <span>
#include <string>
#include <string_view>

#include "curve/base/names.hpp"

namespace keyrail {

/// If `name` is another tool's word for one of `known`, sentences that give our name and any difference in
/// meaning. Otherwise suggestion(), which goes by spelling.
std::string hint(std::string_view name, std::span<const std::string_view> known);

template <class Value, std::size_t Count>
std::string hint(std::string_view name, const Choices<Value, Count>& choices) {
  std::array<std::string_view, Count> names;
  for (std::size_t i = 0; i < Count; ++i) names[i] = choices.entries[i].name;
  return hint(name, names);
}

}  // namespace keyrail
