#include "document/json/json_writer.hpp"

#include <array>
#include <cmath>

#include "document/json/number_writer.hpp"
#include "document/json/problem.hpp"
#include "document/json/text.hpp"

namespace keyrail {

JsonWriter& JsonWriter::raw(std::string_view json) {
  if (out_->size() > start_) {
    const char last = out_->back();
    if (last != '{' && last != '[' && last != ':') *out_ += ',';
  }
  out_->append(json);
  return *this;
}

JsonWriter& JsonWriter::text(std::string_view value) {
  constexpr std::string_view kHex = "0123456789abcdef";
  raw("\"");
  std::string& out = *out_;
  while (!value.empty()) {
    const auto c = static_cast<unsigned char>(value.front());
    const std::size_t length = c < 0x80 ? 1 : utf8_length(value);
    if (c == '"' || c == '\\') out += '\\';
    if (c < ' ') {
      out.append("\\u00").append({kHex[c >> 4U], kHex[c & 15U]});
    } else if (length == 1) {
      out += value.front();
    } else {
      out.append(length == 0 ? "\xEF\xBF\xBD" : value.substr(0, length));
    }
    value.remove_prefix(length == 0 ? 1 : length);
  }
  return close('"');
}

JsonWriter& JsonWriter::number(double value) {
  if (!std::isfinite(value)) refuse_overflow();
  std::array<char, kNumberRoom> digits;
  return raw({digits.data(), write_number(digits.data(), value)});
}

JsonWriter& JsonWriter::numbers(std::span<const double> values) {
  begin_array();
  for (const double value : values) number(value);
  return end_array();
}

std::string json_string(std::string_view text) {
  std::string out;
  JsonWriter(out).text(text);
  return out;
}

void refuse_overflow() {
  throw Problem(400, "overflow",
                "A number in the reply overflows. Ask nearer to the keys, or scale the values down.");
}

}  // namespace keyrail
