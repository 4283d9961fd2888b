#pragma once

#include <string>
#include <vector>

#include "api/route.hpp"

namespace keyrail {

/// Who may call, and from which pages.
struct Access {
  std::string token;       ///< To read and write. With neither token set, none is asked for.
  std::string read_token;  ///< Only to read.
  bool is_loopback = true;
  std::vector<std::string> cors_origins;  ///< Beside this machine's own pages; "*" is any.

  [[nodiscard]] bool has_tokens() const { return !token.empty() || !read_token.empty(); }

  /// With no token to stop them, other sites' pages must be stopped by Host and Origin. Throws a 403 Problem.
  void check_site(const http::Request& request) const;
  /// Throws a 401 or 403 Problem.
  void check_token(const http::Request& request, Need need) const;
  /// Lets the page that sent the request read the reply, if it may.
  void add_cors_headers(const http::Request& request, http::Reply& reply) const;

 private:
  [[nodiscard]] bool allows_origin(std::string_view origin) const;
};

}  // namespace keyrail
