#include "store/random_hex.hpp"

#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <vector>

namespace keyrail {

std::string random_hex(std::size_t bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::vector<unsigned char> noise(bytes);
  if (::getentropy(noise.data(), noise.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "The system has no random numbers");
  std::string hex;
  for (const unsigned char byte : noise) hex.append({kDigits[byte >> 4U], kDigits[byte & 15U]});
  return hex;
}

}  // namespace keyrail
