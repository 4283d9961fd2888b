#pragma once

#include <string_view>

namespace keyrail {

/// A few hexadecimal digits of the hash that the linker makes of the program. Two builds that could compute
/// different results have different ids, and all copies of one build have the same.
std::string_view build_id();

}  // namespace keyrail
