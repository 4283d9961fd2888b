#include "format/common/id_maker.hpp"

#include <algorithm>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {
namespace {

std::string fitted(const std::string& prefix, std::vector<std::string> parts, const std::string& suffix) {
  std::size_t length = prefix.size() + suffix.size();
  for (const std::string& part : parts) length += 1 + part.size();
  for (; length > kLongestId; --length) {
    std::string& longest = *std::ranges::max_element(parts, {}, &std::string::size);
    if (longest.size() == 1) {
      throw Problem::in_query(
          "bad_id", "prefix",
          "The prefix leaves no room for the rest of the ids. Shorten it. " + std::string(kIdRule));
    }
    longest.pop_back();
  }
  std::string id = prefix;
  for (const std::string& part : parts) id.append(".").append(part);
  return id + suffix;
}

}  // namespace

std::string id_part(std::string_view name, const std::string& fallback) {
  std::string part;
  for (const char c : name.substr(0, kLongestId)) {
    const bool is_kept =
        (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
    if (is_kept || (!part.empty() && part.back() != '-')) part += is_kept ? c : '-';
  }
  if (part.ends_with('-')) part.pop_back();
  return part.empty() ? fallback : part;
}

std::string IdMaker::make(std::initializer_list<std::string> parts) {
  std::string id = fitted(prefix_, parts, "");
  std::size_t& repeats = repeats_[id];
  while (!made_.insert(id).second) id = fitted(prefix_, parts, '-' + std::to_string(++repeats + 1));
  return id;
}

}  // namespace keyrail
