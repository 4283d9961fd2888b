#include "edit/base/json_parts.hpp"

#include "curve/base/work_watch.hpp"

namespace keyrail {

std::vector<std::string_view> json_parts(std::string_view json) {
  std::vector<std::string_view> parts;
  const std::string_view inside = json.substr(1, json.size() - 2);
  std::size_t start = 0;
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < inside.size(); ++at) {
    const char c = inside[at];
    if (c == '"') {
      is_in_string = !is_in_string;
    } else if (is_in_string) {
      if (c == '\\') ++at;
    } else if (c == '[' || c == '{') {
      ++depth;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if (depth == 0 && (c == ',' || c == ':')) {
      WorkWatch::step();
      parts.push_back(inside.substr(start, at - start));
      start = at + 1;
    }
  }
  if (!inside.empty()) parts.push_back(inside.substr(start));
  return parts;
}

}  // namespace keyrail
