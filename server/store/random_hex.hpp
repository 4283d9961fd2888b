#pragma once

#include <string>

namespace keyrail {

/// Hexadecimal digits from the system's random source, two a byte.
std::string random_hex(std::size_t bytes);

}  // namespace keyrail
