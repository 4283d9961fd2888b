#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace keyrail {

/// Appends JSON to a string, adding commas where they belong. It keeps no state but the string, so a long
/// text can be written in pieces. A piece that continues a list must start with its own comma.
class JsonWriter {
 public:
  explicit JsonWriter(std::string& out) : out_(&out), start_(out.size()) {}
  /// Continues the JSON that `out` holds already.
  static JsonWriter resume(std::string& out) {
    JsonWriter writer(out);
    writer.start_ = 0;
    return writer;
  }

  JsonWriter& begin_object() { return raw("{"); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_array() { return raw("["); }
  JsonWriter& end_array() { return close(']'); }
  JsonWriter& key(std::string_view name) { return text(name).close(':'); }

  /// Bytes that are not UTF-8 become U+FFFD.
  JsonWriter& text(std::string_view value);
  /// Throws a Problem if it is not finite.
  JsonWriter& number(double value);
  JsonWriter& number(std::integral auto value) { return raw(std::to_string(value)); }
  JsonWriter& numbers(std::span<const double> values);
  JsonWriter& flag(bool value) { return raw(value ? "true" : "false"); }
  JsonWriter& null() { return raw("null"); }
  /// A value that is JSON already.
  JsonWriter& raw(std::string_view json);

 private:
  JsonWriter& close(char mark) {
    *out_ += mark;
    return *this;
  }

  std::string* out_;
  std::size_t start_;
};

/// A text as a JSON string.
std::string json_string(std::string_view text);

/// Throws the Problem for a result that is not finite.
[[noreturn]] void refuse_overflow();

}  // namespace keyrail
