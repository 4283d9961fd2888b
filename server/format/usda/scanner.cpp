#include "format/usda/scanner.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "curve/base/names.hpp"
#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "document/json/problem.hpp"

namespace keyrail::usda {
namespace {

constexpr std::string_view kOpenings = "([{";
constexpr std::string_view kClosings = ")]}";

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Names may have any letters of Unicode.
bool is_in_word(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '.' ||
         c == '-' || c == '+' || static_cast<unsigned char>(c) >= 0x80;
}

}  // namespace

std::string_view Scanner::advance(std::size_t length) {
  const std::string_view passed = rest_.substr(0, length);
  rest_.remove_prefix(passed.size());
  return passed;
}

char Scanner::peek() {
  while (!rest_.empty()) {
    const char next = rest_.front();
    if (is_blank(next)) {
      rest_.remove_prefix(1);
    } else if (next == '#' || (next == '/' && rest_.starts_with("//"))) {
      advance(rest_.find_first_of("\r\n"));
    } else if (next == '/' && rest_.starts_with("/*")) {
      quoted(2, "*/", false);
    } else {
      return next;
    }
  }
  return '\0';
}

bool Scanner::take(char wanted) {
  if (peek() != wanted) return false;
  advance(1);
  return true;
}

void Scanner::expect(char wanted) {
  if (!take(wanted)) refuse_token(std::string{'\'', wanted, '\''});
}

bool Scanner::take(std::string_view wanted) {
  peek();
  if (!rest_.starts_with(wanted) || (rest_.size() > wanted.size() && is_in_word(rest_[wanted.size()])))
    return false;
  advance(wanted.size());
  return true;
}

std::string_view Scanner::run(bool has_namespaces) {
  peek();
  std::size_t length = 0;
  while (length < rest_.size() && (is_in_word(rest_[length]) || (has_namespaces && rest_[length] == ':')))
    ++length;
  if (length == 0) refuse_token("a name or a value");
  return advance(length);
}

std::string_view Scanner::word() { return run(false); }

std::string_view Scanner::name() { return run(true); }

double Scanner::number() {
  if (!is_in_word(peek())) refuse_token("a number");
  const std::string_view text = word();
  if (const std::optional<double> number = parse_number(text)) return *number;
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  refuse(in_quotes(text) + " is not a finite number. Correct or remove it.");
}

double Scanner::time_code() {
  constexpr double kLargestCode = 1e20;
  const double code = number();
  if (std::abs(code) > kLargestCode)
    refuse("The time code " + number_text(code) + " is too large. Correct or remove it.");
  return code;
}

std::string_view Scanner::quoted(std::size_t opening, std::string_view closing, bool has_escapes) {
  for (std::size_t at = opening; at < rest_.size(); ++at) {
    if (has_escapes && rest_[at] == '\\') {
      ++at;
    } else if (rest_[at] == closing.front() && rest_.substr(at).starts_with(closing)) {
      return advance(at + closing.size()).substr(opening, at - opening);
    }
  }
  refuse("The text that starts here has no closing " + std::string(closing) +
         ". The file may be cut off: export or send it again.");
}

std::string_view Scanner::string() {
  const char quote = peek();
  if (quote != '"' && quote != '\'') refuse_token("a text in quotes");
  const std::size_t quotes = rest_.starts_with(std::string(3, quote)) ? 3 : 1;
  return quoted(quotes, rest_.substr(0, quotes), true);
}

void Scanner::skip_token() {
  const char next = peek();
  if (is_in_word(next)) {
    word();
  } else if (next == '"' || next == '\'') {
    string();
  } else if (next == '<') {
    quoted(1, ">", false);
  } else if (next == '@') {
    const std::size_t marks = rest_.starts_with("@@@") ? 3 : 1;
    quoted(marks, rest_.substr(0, marks), marks > 1);
  } else {
    advance(1);
  }
}

std::string_view Scanner::value() {
  constexpr std::size_t kTokensPerStep = 1024;
  peek();
  const auto* start = rest_.begin();
  std::string awaited;
  std::size_t tokens = 0;
  do {
    if (tokens++ % kTokensPerStep == 0) WorkWatch::step();
    const char next = peek();
    if (next == '(' || next == '[' || next == '{') {
      if (awaited.size() >= nesting_) refuse_depth();
      awaited += kClosings[kOpenings.find(next)];
    } else if (next == ')' || next == ']' || next == '}' || next == '\0') {
      if (awaited.empty()) refuse_token("a value");
      expect(awaited.back());
      awaited.pop_back();
      continue;
    }
    skip_token();
  } while (!awaited.empty());
  return {start, rest_.begin()};
}

std::string Scanner::place() const {
  return "Line " + std::to_string(1 + std::ranges::count(file_.begin(), rest_.begin(), '\n')) +
         " of the USD file: ";
}

void Scanner::refuse(const std::string& fault) const { throw Problem(422, "bad_file", place() + fault); }

void Scanner::refuse_token(std::string_view wanted) {
  const std::string expected = "Expected " + std::string(wanted);
  const char next = peek();
  if (next == '\0')
    refuse(expected + ", but nothing follows. The file may be cut off: export or send it again.");
  refuse(expected + ", but found " + in_quotes(is_in_word(next) ? word() : rest_.substr(0, 1)) +
         ". Correct it, or export the file again.");
}

void Scanner::refuse_depth() const {
  throw Problem(400, "too_deep",
                place() + "Prims or brackets nest more than " + std::to_string(nesting_) +
                    " deep. Flatten the hierarchy, or raise --max-nesting.");
}

}  // namespace keyrail::usda
