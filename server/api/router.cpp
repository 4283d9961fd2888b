#include "api/router.hpp"

#include <algorithm>

namespace keyrail {

Router::Router(const Routes& routes) {
  for (const Route& route : routes) {
    const std::string_view path = route.path;
    const std::size_t open = path.find('{');
    const bool has_variable = open != std::string_view::npos;
    patterns_.push_back(
        {&route, path.substr(0, open), has_variable ? path.substr(path.find('}') + 1) : "", has_variable});
  }
}

std::optional<std::string_view> Router::Pattern::match(std::string_view path) const {
  if (path.size() > 1 && path.ends_with('/')) path.remove_suffix(1);
  if (!has_variable) return path == head ? std::optional<std::string_view>("") : std::nullopt;
  if (path.size() <= head.size() + tail.size() || !path.starts_with(head) || !path.ends_with(tail))
    return std::nullopt;
  const std::string_view variable = path.substr(head.size(), path.size() - head.size() - tail.size());
  return variable.find('/') == std::string_view::npos ? std::optional(variable) : std::nullopt;
}

Router::Match Router::find(std::string_view method, std::string_view path) const {
  if (method == "HEAD") method = "GET";
  for (const Pattern& pattern : patterns_) {
    if (pattern.route->method != method) continue;
    if (const std::optional<std::string_view> variable = pattern.match(path))
      return {pattern.route, *variable};
  }
  return {};
}

std::string Router::methods_of(std::string_view path) const {
  std::string methods;
  for (const Pattern& pattern : patterns_) {
    if (pattern.match(path))
      methods.append(pattern.route->method).append(pattern.route->method == "GET" ? ", HEAD, " : ", ");
  }
  return methods.empty() ? methods : methods + "OPTIONS";
}

std::string Router::suggest(std::string_view path) const {
  // The path comes from a client whose access may not have been checked, and comparing names takes time in
  // proportion to the product of their lengths.
  constexpr std::size_t kLongestCompared = kLongestId + 64;
  path = path.substr(0, kLongestCompared);
  // An id is the third part of a path, or the second if /v1 was forgotten.
  std::string_view rest =
      path.substr(std::min(path.size(), path.find('/', path.starts_with("/v1/") ? 4 : 1)));
  rest.remove_prefix(rest.empty() ? 0 : 1);
  const std::string_view id = rest.empty() ? "{id}" : rest.substr(0, rest.find('/'));
  std::vector<std::string> paths;
  paths.reserve(patterns_.size());
  for (const Pattern& pattern : patterns_)
    paths.push_back(std::string(pattern.head).append(pattern.has_variable ? id : "").append(pattern.tail));
  const std::vector<std::string_view> known(paths.begin(), paths.end());
  std::optional<std::string_view> similar = similar_name(path, known);
  if (!similar) similar = similar_name("/v1" + std::string(path), known);
  return similar ? "Did you mean " + in_quotes(*similar) + "?" : "The page /reference lists every path.";
}

}  // namespace keyrail
