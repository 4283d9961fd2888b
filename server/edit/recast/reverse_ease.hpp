#pragma once

#include <string>
#include <string_view>

namespace keyrail {

/// The ease that plays a valid one backwards: 1 - ease(1 - u). A pacing such as "constant" is its own
/// reverse.
std::string reverse_ease(std::string_view ease);

}  // namespace keyrail
