#pragma once

#include <array>
#include <string_view>

#include "http/message.hpp"

namespace keyrail::http {

inline constexpr std::string_view kRequestIdHeader = "X-Request-Id";

/// Stores the id of a connection's current request.
class RequestId {
 public:
  /// The id that a proxy or the client sent, if it is plain and short, or else a new one. It lasts until the
  /// next call.
  std::string_view assign(const Request& request);

 private:
  static constexpr std::size_t kLongest = 64;

  std::array<char, kLongest> text_{};
};

}  // namespace keyrail::http
