#include "api/access.hpp"

#include <arpa/inet.h>

#include <algorithm>

namespace keyrail {
namespace {

/// Takes a host with or without its port.
bool is_loopback_name(std::string_view authority) {
  const std::size_t port = authority.find(':', authority.starts_with('[') ? authority.find(']') : 0);
  if (port != std::string_view::npos &&
      authority.find_first_not_of("0123456789", port + 1) != std::string_view::npos)
    return false;
  std::string_view host = authority.substr(0, port);
  if (host == "127.0.0.1" || host == "[::1]") return true;
  if (host.ends_with('.')) host.remove_suffix(1);
  constexpr std::string_view kLocal = ".localhost";
  if (http::equal_ignoring_case(host, kLocal.substr(1))) return true;
  if (host.size() > kLocal.size() &&
      http::equal_ignoring_case(host.substr(host.size() - kLocal.size()), kLocal))
    return true;
  in_addr address{};
  return host.starts_with("127.") && inet_pton(AF_INET, std::string(host).c_str(), &address) == 1;
}

/// Empty unless the origin is a web page's.
std::string_view authority_of(std::string_view origin) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (origin.starts_with(scheme)) return origin.substr(scheme.size());
  }
  return {};
}

/// Takes as long whichever character differs.
bool is_same_secret(std::string_view given, std::string_view secret) {
  if (secret.empty()) return false;
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

bool Access::allows_origin(std::string_view origin) const {
  return is_loopback_name(authority_of(origin)) ||
         std::ranges::any_of(cors_origins, [&](std::string_view listed) {
           if (listed.ends_with('/')) listed.remove_suffix(1);
           return listed == "*" || http::equal_ignoring_case(listed, origin);
         });
}

void Access::check_site(const http::Request& request) const {
  if (has_tokens()) return;
  const std::optional<std::string_view> host = request.header("Host");
  if (is_loopback && host && !is_loopback_name(*host)) {
    throw Problem(403, "forbidden_host",
                  "With no token set, the server answers only to localhost and 127.0.0.1, not " +
                      in_quotes(*host) + ". Start it with --token to use another name.");
  }
  const std::optional<std::string_view> origin = request.header("Origin");
  if (origin && !allows_origin(*origin) && authority_of(*origin) != host) {
    throw Problem(403, "forbidden_origin",
                  "Pages from " + in_quotes(*origin) +
                      " may not use this server. List the origin in --cors-origin to allow them.");
  }
}

void Access::check_token(const http::Request& request, Need need) const {
  if (need == Need::nothing || !has_tokens()) return;
  constexpr std::string_view kScheme = "Bearer ";
  std::string_view given = request.header("Authorization").value_or("");
  if (!http::equal_ignoring_case(given.substr(0, kScheme.size()), kScheme)) {
    throw Problem(401, "token_missing",
                  "This server needs a token. Send the header 'Authorization: Bearer TOKEN'.");
  }
  given.remove_prefix(std::min(given.size(), given.find_first_not_of(' ', kScheme.size())));
  if (is_same_secret(given, token)) return;
  if (!is_same_secret(given, read_token))
    throw Problem(401, "token_wrong", "The token is not one of this server's.");
  if (need == Need::write)
    throw Problem(403, "read_only", "The read token cannot change anything. Use the one given as --token.");
}

void Access::add_cors_headers(const http::Request& request, http::Reply& reply) const {
  const std::optional<std::string_view> origin = request.header("Origin");
  if (origin || !cors_origins.empty()) reply.headers.emplace_back("Vary", "Origin");
  if (!origin || !allows_origin(*origin)) return;
  reply.headers.emplace_back("Access-Control-Allow-Origin", *origin);
  if (request.method != "OPTIONS") {
    reply.headers.emplace_back("Access-Control-Expose-Headers",
                               "ETag, Location, Keyrail-Columns, Keyrail-Max-Error, Keyrail-Warnings, "
                               "Content-Disposition, Retry-After, Allow, Keyrail-Sequence, X-Request-Id");
    return;
  }
  reply.headers.emplace_back("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE");
  reply.headers.emplace_back("Access-Control-Allow-Headers",
                             "Authorization, Content-Type, Accept, If-Match, If-None-Match, Last-Event-ID, "
                             "Cache-Control, Keyrail-Sequence, X-Request-Id");
  reply.headers.emplace_back("Access-Control-Max-Age", "7200");
}

}  // namespace keyrail
