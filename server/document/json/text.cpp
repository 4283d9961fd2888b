#include "document/json/text.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "document/json/problem.hpp"

namespace keyrail {
namespace {

/// The lowest code points that take two, three and four bytes in UTF-8.
constexpr std::array<char32_t, 3> kLeastCodePoints{0x80, 0x800, 0x10000};

unsigned byte_at(std::string_view text, std::size_t i) { return static_cast<unsigned char>(text[i]); }

/// Text starts with an ASCII character far more often than not, and in UTF-16 one of its bytes is zero.
std::optional<std::endian> utf16_order(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return std::endian::little;
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return std::endian::big;
  return std::nullopt;
}

std::string from_utf16(std::string_view bytes, std::endian order) {
  const auto refuse = [](std::size_t at) {
    return Problem(400, "bad_encoding",
                   "The text looks like UTF-16, but is cut off or broken at byte " + std::to_string(at + 1) +
                       ". Save it as UTF-8.");
  };
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) throw refuse(at);
    const std::size_t high = order == std::endian::big ? at : at + 1;
    return byte_at(bytes, high) << 8U | byte_at(bytes, high ^ 1U);
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xE000) {
      at += 2;
      const char32_t low = unit(at);
      if (code >= 0xDC00 || low < 0xDC00 || low >= 0xE000) throw refuse(at);
      code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
    }
    append_utf8(text, code);
  }
  return text;
}

}  // namespace

std::string decode_text(std::string bytes) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  if (std::string_view(bytes).starts_with(std::string_view("\xFF\xFE\0\0", 4))) {
    throw Problem(400, "bad_encoding", "The text is UTF-32. Save it as UTF-8 or UTF-16.");
  }
  if (const std::optional<std::endian> order = utf16_order(bytes)) bytes = from_utf16(bytes, *order);
  std::string_view rest = bytes;
  while (rest.starts_with(kMark)) rest.remove_prefix(kMark.size());
  bytes.erase(0, bytes.size() - rest.size());
  return bytes;
}

std::size_t utf8_length(std::string_view text) {
  if (text.empty()) return 0;
  const unsigned lead = byte_at(text, 0);
  if (lead < 0x80) return 1;
  const auto length = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(lead)));
  if (length < 2 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte_at(text, i) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (byte_at(text, i) & 0x3FU);
  }
  const char32_t least = kLeastCodePoints[length - 2];
  return code < least || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

void append_utf8(std::string& out, char32_t code_point) {
  if (code_point < 0x80) {
    out += static_cast<char>(code_point);
    return;
  }
  auto tail = static_cast<unsigned>(std::ranges::upper_bound(kLeastCodePoints, code_point) -
                                    kLeastCodePoints.begin());
  out += static_cast<char>((0xFF80U >> tail) | (code_point >> (6 * tail)));
  while (tail-- > 0) out += static_cast<char>(0x80U | ((code_point >> (6 * tail)) & 0x3FU));
}

}  // namespace keyrail
