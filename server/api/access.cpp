#include "api/access.hpp"

#include <arpa/inet.h>

#include <algorithm>
#include <array>

namespace keyrail {
namespace {

/// The host of "HOST" or "HOST:PORT", without a final dot. Empty if the port is not a number.
std::string_view host_of(std::string_view authority) {
  const std::size_t port = authority.find(':', authority.starts_with('[') ? authority.find(']') : 0);
  if (port != std::string_view::npos &&
      authority.find_first_not_of("0123456789", port + 1) != std::string_view::npos)
    return {};
  std::string_view host = authority.substr(0, port);
  if (host.ends_with('.')) host.remove_suffix(1);
  return host;
}

bool is_ip_address(std::string_view host) {
  in6_addr address{};
  if (host.starts_with('[') && host.ends_with(']'))
    return inet_pton(AF_INET6, std::string(host.substr(1, host.size() - 2)).c_str(), &address) == 1;
  return inet_pton(AF_INET, std::string(host).c_str(), &address) == 1;
}

bool is_loopback_name(std::string_view host) {
  if (host == "127.0.0.1" || host == "[::1]") return true;
  constexpr std::string_view kLocal = ".localhost";
  if (http::equal_ignoring_case(host, kLocal.substr(1))) return true;
  if (host.size() > kLocal.size() &&
      http::equal_ignoring_case(host.substr(host.size() - kLocal.size()), kLocal))
    return true;
  return host.starts_with("127.") && is_ip_address(host);
}

/// The host and port of an http or https origin. Empty for any other.
std::string_view authority_of(std::string_view origin) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (origin.starts_with(scheme)) return origin.substr(scheme.size());
  }
  return {};
}

/// A URL without its path.
std::string_view origin_of(std::string_view url) {
  const std::string_view rest = authority_of(url);
  return url.substr(0, url.size() - rest.size() + std::min(rest.size(), rest.find('/')));
}

/// Compares in a time that does not reveal which character differs.
bool is_same_secret(std::string_view given, std::string_view secret) {
  if (secret.empty()) return false;
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t i = 0; i < given.size(); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i % secret.size()]);
  return difference == 0;
}

}  // namespace

bool is_forwarded(const http::Request& request) {
  static constexpr std::array<std::string_view, 6> kNames{
      "Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP", "Via"};
  for (const auto& [name, value] : request.headers) {
    for (const std::string_view known : kNames) {
      if (name.size() == known.size() && http::equal_ignoring_case(name, known)) return true;
    }
  }
  return false;
}

bool Access::allows_host(std::string_view authority) const {
  const std::string_view host = host_of(authority);
  if (is_loopback_name(host)) return true;
  // DNS rebinding needs a name, so an address is safe. With no list, --no-auth answers to every name.
  if (!is_loopback && (allowed_hosts.empty() || is_ip_address(host))) return true;
  return std::ranges::any_of(allowed_hosts, [&](std::string_view listed) {
    return listed == "*" || (!host.empty() && http::equal_ignoring_case(host_of(listed), host));
  });
}

bool Access::allows_origin(std::string_view origin) const {
  return is_loopback_name(host_of(authority_of(origin))) ||
         std::ranges::any_of(cors_origins, [&](std::string_view listed) {
           if (listed.ends_with('/')) listed.remove_suffix(1);
           return listed == "*" || http::equal_ignoring_case(listed, origin);
         });
}

void Access::check_site(const http::Request& request) const {
  if (has_tokens()) return;
  const std::optional<std::string_view> host = request.header("Host");
  if (host && !allows_host(*host)) {
    throw Problem(403, "forbidden_host",
                  "With no token set, the server does not answer to the name " + in_quotes(*host) +
                      ". Use localhost, start the server with --token, or list the name in --allowed-host.");
  }
  const std::optional<std::string_view> origin = request.header("Origin");
  if (origin && !allows_origin(*origin) && authority_of(*origin) != host) {
    throw Problem(403, "forbidden_origin",
                  "Pages from " + in_quotes(*origin) +
                      " may not use this server. List the origin in --cors-origin to allow them.");
  }
}

void Access::check_need(const http::Request& request, Need need) const {
  if (need == Need::nothing) return;
  if (has_tokens()) {
    check_token(request, need);
  } else {
    check_fetch_site(request);
  }
}

/// A browser sends no Origin for an image, a script, a link or a no-cors fetch. The page cannot read the
/// reply, but it could make the server work, and learn from the timing which documents exist.
void Access::check_fetch_site(const http::Request& request) const {
  if (request.header("Sec-Fetch-Site") != "cross-site" || request.header("Origin")) return;
  if (allows_origin(origin_of(request.header("Referer").value_or("")))) return;
  throw Problem(403, "forbidden_origin",
                "A page on another site made this request. To open the URL yourself, paste it into the "
                "address bar. To allow the site, list it in --cors-origin.");
}

void Access::check_token(const http::Request& request, Need need) const {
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
