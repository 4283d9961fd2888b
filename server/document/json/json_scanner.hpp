#pragma once

#include <charconv>
#include <cstdint>
#include <string_view>

namespace keyrail {

/// Reads JSON text and calls `events` for each part. It is several times faster than nlohmann's lexer, whose
/// copies and strtod calls take most of the time on a million keys. It handles only the grammar and plain
/// tokens. `events` decodes any string with an escape or a byte outside ASCII, and any number that a double
/// cannot hold. It says only whether the syntax is right; nlohmann is then asked for the error message.
template <class Events>
class JsonScanner {
 public:
  JsonScanner(std::string_view text, Events& events)
      : at_(text.data()), end_(text.data() + text.size()), events_(events) {}

  /// Whether the text is one well-formed value. `events` must bound the nesting.
  bool run() { return value() && next() == kEnd; }

  /// For a text that is an array: calls visit(text) after each of its elements.
  template <class Visit>
  bool each_element(const Visit& visit) {
    if (!take('[')) return false;
    for (bool more = next() != ']'; more; more = take(',')) {
      next();
      const char* start = at_;
      if (!value()) return false;
      visit(std::string_view(start, at_));
    }
    return take(']');
  }

 private:
  static constexpr int kEnd = -1;

  /// The next character that is not white space, which stays to be read.
  int next() {
    while (at_ != end_ && (*at_ == ' ' || *at_ == '\n' || *at_ == '\r' || *at_ == '\t')) ++at_;
    return at_ == end_ ? kEnd : static_cast<unsigned char>(*at_);
  }
  bool skip_if(bool matches, std::size_t length = 1) {
    if (matches) at_ += length;
    return matches;
  }
  bool take(char wanted) { return skip_if(next() == wanted); }
  bool follows(char wanted) { return skip_if(at_ != end_ && *at_ == wanted); }
  bool word(std::string_view text) {
    return skip_if(std::string_view(at_, end_).starts_with(text), text.size());
  }
  bool digits() {
    const char* start = at_;
    while (at_ != end_ && *at_ >= '0' && *at_ <= '9') ++at_;
    return at_ != start;
  }

  bool value() {
    switch (next()) {
      case '{':
        return object();
      case '[':
        return array();
      case '"':
        return string([&](std::string_view text) { events_.text(text); });
      case 't':
      case 'f': {
        const bool truth = *at_ == 't';
        if (!word(truth ? "true" : "false")) return false;
        events_.flag(truth);
        return true;
      }
      case 'n':
        if (!word("null")) return false;
        events_.null();
        return true;
      default:
        return number();
    }
  }

  bool object() {
    ++at_;
    events_.begin_object();
    for (bool more = next() != '}'; more; more = take(',')) {
      if (next() != '"' || !string([&](std::string_view name) { events_.name(name); }) || !take(':') ||
          !value())
        return false;
    }
    if (!take('}')) return false;
    events_.end_object();
    return true;
  }

  bool array() {
    ++at_;
    events_.begin_array();
    for (bool more = next() != ']'; more; more = take(',')) {
      if (!value()) return false;
    }
    if (!take(']')) return false;
    events_.end_array();
    return true;
  }

  template <class Deliver>
  bool string(const Deliver& deliver) {
    const char* start = at_++;
    bool is_plain = true;
    for (; at_ != end_ && *at_ != '"'; ++at_) {
      const auto c = static_cast<unsigned char>(*at_);
      if (c >= ' ' && c < 0x80 && c != '\\') continue;
      is_plain = false;
      if (c == '\\' && ++at_ == end_) return false;
    }
    if (at_ == end_) return false;
    ++at_;
    if (is_plain) {
      deliver({start + 1, at_ - 1});
      return true;
    }
    const auto decoded = Events::decode_string({start, at_});
    if (decoded) deliver(*decoded);
    return decoded.has_value();
  }

  bool number() {
    const char* start = at_;
    follows('-');
    if (!follows('0') && !digits()) return false;
    if (follows('.') && !digits()) return false;
    if (follows('e') || follows('E')) {
      if (!follows('+')) follows('-');
      if (!digits()) return false;
    }
    double value = 0;
    if (std::from_chars(start, at_, value).ec != std::errc{}) value = events_.extreme_number({start, at_});
    events_.number(value, {start, at_});
    return true;
  }

  const char* at_;
  const char* end_;
  Events& events_;
};

}  // namespace keyrail
