#include "api/query.hpp"

#include <algorithm>
#include <charconv>
#include <memory>

namespace keyrail {
namespace {

std::string decoded_value(std::string_view encoded) {
  if (encoded.find('+') == std::string_view::npos) return percent_decoded(encoded);
  std::string text(encoded);
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool follows_exponent = i >= 2 && (text[i - 1] == 'e' || text[i - 1] == 'E') &&
                                  (text[i - 2] == '.' || (text[i - 2] >= '0' && text[i - 2] <= '9'));
    if (text[i] == '+' && !follows_exponent) text[i] = ' ';
  }
  return percent_decoded(text);
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t mark = text.find('%'); mark != std::string_view::npos; mark = text.find('%')) {
    const std::string_view digits = text.substr(mark + 1, 2);
    unsigned byte = 0;
    if (digits.size() < 2 || std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16).ptr !=
                                 std::to_address(digits.end())) {
      throw Problem(
          400, "bad_url",
          in_quotes(text.substr(mark, 3)) + " in the URL is not a percent-escape. Write a '%' as %25.");
    }
    decoded.append(text.substr(0, mark)) += static_cast<char>(byte);
    text.remove_prefix(mark + 3);
  }
  decoded.append(text);
  return decoded;
}

Query::Query(std::string_view encoded) {
  while (!encoded.empty()) {
    const std::string_view pair = encoded.substr(0, encoded.find('&'));
    encoded.remove_prefix(std::min(encoded.size(), pair.size() + 1));
    if (pair.empty()) continue;
    const std::string_view name = pair.substr(0, pair.find('='));
    try {
      add(percent_decoded(name), decoded_value(pair.substr(std::min(pair.size(), name.size() + 1))));
    } catch (const Problem& problem) {
      throw Problem::in_query(problem.code(), problem.parameter().value_or(std::string(name)),
                              problem.what());
    }
  }
}

}  // namespace keyrail
