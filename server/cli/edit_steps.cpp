#include "cli/edit_steps.hpp"

#include <algorithm>
#include <optional>
#include <vector>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"
#include "document/json/json_writer.hpp"

namespace keyrail::cli {
namespace {

/// Splits at white space, but not inside brackets or double quotes.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  int depth = 0;
  bool is_quoted = false;
  bool is_escaped = false;
  for (const char c : text) {
    if (is_quoted) {
      is_quoted = is_escaped || c != '"';
      is_escaped = !is_escaped && c == '\\';
    } else if (c == '"') {
      is_quoted = true;
    } else if (c == '[' || c == '{' || c == '(') {
      ++depth;
    } else if (c == ']' || c == '}' || c == ')') {
      --depth;
    } else if (depth == 0 && (c == ' ' || c == '\t' || c == '\n' || c == '\r')) {
      words.emplace_back();
      continue;
    }
    words.back() += c;
  }
  std::erase(words, "");
  return words;
}

/// Empty unless the text is only numbers with commas between them.
std::vector<double> numbers_in(std::string_view text) {
  std::vector<double> numbers;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::optional<double> number = parse_number(text.substr(start, end - start));
    if (!number) return {};
    numbers.push_back(*number);
    start = end + 1;
  }
  return numbers;
}

void write_field(JsonWriter& json, std::string_view word) {
  const std::size_t equals = word.find('=');
  json.key(word.substr(0, equals));
  const std::string_view value = equals == std::string_view::npos ? "true" : word.substr(equals + 1);
  const std::vector<double> numbers = numbers_in(value);
  if (numbers.size() == 1) {
    json.number(numbers.front());
  } else if (!numbers.empty()) {
    json.numbers(numbers);
  } else if (value == "true" || value == "false" || value == "null" || value.find_first_of("[{\"") == 0) {
    json.raw(value);
  } else {
    json.text(value);
  }
}

}  // namespace

std::string step_json(std::string_view typed) {
  if (trimmed(typed).starts_with('{')) return std::string(typed);
  const std::vector<std::string> words = words_of(typed);
  if (words.empty()) return "{}";
  const bool is_nested = same_name(words[0], "set") && words.size() > 1 && !words[1].starts_with("values=");
  std::string text;
  JsonWriter json(text);
  json.begin_object().key("op").text(words[0]);
  if (is_nested) json.key("values").begin_object();
  for (std::size_t k = 1; k < words.size(); ++k) write_field(json, words[k]);
  if (is_nested) json.end_object();
  json.end_object();
  return text;
}

}  // namespace keyrail::cli
