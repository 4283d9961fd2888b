#include "http/request_id.hpp"

#include <algorithm>
#include <random>

namespace keyrail::http {

std::string_view RequestId::assign(const Request& request) {
  constexpr std::string_view kAllowed = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-";
  const std::string_view given = request.header(kRequestIdHeader).value_or("");
  if (!given.empty() && given.size() <= kLongest &&
      given.find_first_not_of(kAllowed) == std::string_view::npos) {
    std::ranges::copy(given, text_.begin());
    return {text_.data(), given.size()};
  }
  constexpr std::size_t kHexDigits = 16;
  thread_local std::mt19937_64 random{(std::uint64_t{std::random_device{}()} << 32U) |
                                      std::random_device{}()};
  std::uint64_t bits = random();
  for (std::size_t i = 0; i < kHexDigits; ++i, bits /= kHexDigits) text_[i] = kAllowed[bits % kHexDigits];
  return {text_.data(), kHexDigits};
}

}  // namespace keyrail::http
