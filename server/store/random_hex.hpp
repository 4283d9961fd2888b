#pragma once

#include <string>

namespace keyrail {

/// Hexadecimal digits from the system's random source, two per byte.
std::string random_hex(std::size_t bytes);

}  // namespace keyrail
