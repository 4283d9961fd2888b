#pragma once

#include <string>
#include <vector>

#include "api/route.hpp"

namespace keyrail {

/// Who may call, and from which pages.
struct Access {
  std::string token;                       ///< To read and write. With neither token set, none is asked for.
  std::string read_token;                  ///< Only to read.
  bool is_loopback = true;                 ///< Whether only this machine can connect.
  std::vector<std::string> cors_origins;   ///< Pages that may call, beside this machine's own; "*" is any.
  std::vector<std::string> allowed_hosts;  ///< Names that a server with no token answers to; "*" is any.

  [[nodiscard]] bool has_tokens() const { return !token.empty() || !read_token.empty(); }

  /// With no token, only the headers Host and Origin keep other sites' pages out. Throws a 403 Problem.
  void check_site(const http::Request& request) const;
  /// Checks the token or, if the server has none, that no other site made a browser send the request.
  /// Throws a 401 or 403 Problem.
  void check_need(const http::Request& request, Need need) const;
  /// Lets the page that sent the request read the reply, if it may.
  void add_cors_headers(const http::Request& request, http::Reply& reply) const;

 private:
  [[nodiscard]] bool allows_host(std::string_view authority) const;
  [[nodiscard]] bool allows_origin(std::string_view origin) const;
  void check_token(const http::Request& request, Need need) const;
  void check_fetch_site(const http::Request& request) const;
};

/// Whether the request has one of the headers that proxies add.
bool is_forwarded(const http::Request& request);

}  // namespace keyrail
