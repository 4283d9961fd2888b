// The ASCII encoding: `Name: value, value { children }`, with comments from a semicolon to the end of the
// line. An array is `Name: *count { a: numbers }`.

#include <algorithm>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "format/fbx/records.hpp"

namespace keyrail::fbx {
namespace {

enum class Kind : std::uint8_t { end, name, word, string, unclosed_string, open, close };

struct Token {
  Kind kind = Kind::end;
  std::string_view text;  ///< Without a name's colon or a string's quotes.
  std::size_t start = 0;
};

constexpr bool is_blank(char c) { return c == ',' || static_cast<unsigned char>(c) <= ' '; }
constexpr bool ends_word(char c) {
  return is_blank(c) || c == ':' || c == ';' || c == '"' || c == '{' || c == '}';
}

class Tokens {
 public:
  explicit Tokens(std::string_view text) : text_(text) {}

  [[nodiscard]] std::size_t position() const { return at_; }

  Token next() {
    skip_blanks();
    const std::size_t start = at_;
    if (start == text_.size()) return {Kind::end, {}, start};
    const char first = text_[at_++];
    if (first == '{' || first == '}') return {first == '{' ? Kind::open : Kind::close, {}, start};
    if (first == '"') {
      const std::size_t quote = text_.find('"', at_);
      if (quote == std::string_view::npos) return {Kind::unclosed_string, {}, start};
      at_ = quote + 1;
      return {Kind::string, text_.substr(start + 1, quote - start - 1), start};
    }
    while (at_ < text_.size() && !ends_word(text_[at_])) ++at_;
    const std::string_view word = text_.substr(start, at_ - start);
    const bool is_name = at_ < text_.size() && text_[at_] == ':';
    if (is_name) ++at_;
    return {is_name ? Kind::name : Kind::word, word, start};
  }

 private:
  void skip_blanks() {
    for (bool in_comment = false; at_ < text_.size(); ++at_) {
      const char c = text_[at_];
      in_comment = c == ';' || (in_comment && c != '\n' && c != '\r');
      if (!in_comment && !is_blank(c)) return;
    }
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

Value value_of(const Token& token) {
  if (token.kind != Kind::word) return {.text = token.text};
  if (const std::optional<std::int64_t> integer = parse_integer(token.text)) return integer_value(*integer);
  if (const std::optional<double> number = parse_number(token.text)) return real_value(*number);
  // A single letter is a flag or a code. Anything longer is some program's way to write NaN or infinity.
  Value value = token.text.size() == 1 ? integer_value(token.text.front())
                                       : real_value(std::numeric_limits<double>::quiet_NaN());
  value.text = token.text;
  return value;
}

std::string_view array_text(const Record& record) {
  const Record& inner = record["a"];
  if (inner.exists()) return inner.data;
  return Tokens(record.data).next().text.starts_with('*') ? "" : record.data;
}

[[noreturn]] void refuse_at(std::string_view text, std::size_t position, const std::string& fault) {
  const auto line = 1 + std::ranges::count(text.substr(0, position), '\n');
  refuse_damaged("line " + std::to_string(line) + ' ' + fault);
}

}  // namespace

Records read_text_records(std::string_view text, const Limits& limits) {
  Records records(Encoding::text, limits);
  Tokens tokens(text);
  Token token = tokens.next();
  while (token.kind != Kind::end) {
    if (token.kind == Kind::close && records.depth() > 0) {
      records.close();
      token = tokens.next();
      continue;
    }
    if (token.kind == Kind::unclosed_string) refuse_at(text, token.start, "has a string that never ends");
    if (token.kind != Kind::name)
      refuse_at(text, token.start, "should start a record, with a name and a colon");
    const std::string_view name = token.text;
    const std::size_t start = tokens.position();
    std::size_t end = start;
    for (token = tokens.next(); token.kind == Kind::word || token.kind == Kind::string;
         token = tokens.next()) {
      WorkWatch::step();
      end = tokens.position();
    }
    records.open(name, text.substr(start, end - start));
    if (token.kind == Kind::open) {
      token = tokens.next();
    } else {
      records.close();
    }
  }
  if (records.depth() > 0)
    refuse_at(text, text.size(), "is the last, but is inside a record: the file is cut off");
  return records;
}

std::vector<Value> text_values(std::string_view data, std::size_t most) {
  std::vector<Value> values;
  Tokens tokens(data);
  for (Token token = tokens.next(); token.kind != Kind::end && values.size() < most; token = tokens.next())
    values.push_back(value_of(token));
  return values;
}

std::size_t text_array_size(const Record& record) {
  std::size_t count = 0;
  for (Tokens tokens(array_text(record)); tokens.next().kind != Kind::end; ++count) WorkWatch::step();
  return count;
}

template <class Number>
std::vector<Number> text_array(const Record& record) {
  std::vector<Number> numbers;
  Tokens tokens(array_text(record));
  for (Token token = tokens.next(); token.kind != Kind::end; token = tokens.next()) {
    WorkWatch::step();
    const Value value = value_of(token);
    const bool is_plain = value.is_number && value.text.empty();
    if constexpr (std::is_integral_v<Number>) {
      if (!is_plain)
        refuse_damaged("a " + std::string(record.name) + " array holds something other than numbers");
      numbers.push_back(value.integer);
    } else {
      numbers.push_back(is_plain ? value.number : std::numeric_limits<double>::quiet_NaN());
    }
  }
  return numbers;
}

template std::vector<double> text_array(const Record&);
template std::vector<std::int64_t> text_array(const Record&);

}  // namespace keyrail::fbx
