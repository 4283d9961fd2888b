#include "format/gltf/base64.hpp"

#include <array>
#include <cstdint>

namespace keyrail::gltf {
namespace {

constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
constexpr unsigned kDigitBits = 6;
constexpr unsigned kByteBits = 8;
constexpr std::uint8_t kSkipped = 64;
constexpr std::uint8_t kWrong = 65;

constexpr std::array<std::uint8_t, 256> kValues = [] {
  std::array<std::uint8_t, 256> values{};
  values.fill(kWrong);
  for (std::size_t i = 0; i < kDigits.size(); ++i) values[kDigits[i]] = static_cast<std::uint8_t>(i);
  for (const char c : std::string_view("= \t\r\n")) values[c] = kSkipped;
  return values;
}();

}  // namespace

std::string to_base64(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  std::uint32_t bits = 0;
  unsigned held = 0;
  for (const char byte : bytes) {
    bits = bits << kByteBits | static_cast<unsigned char>(byte);
    for (held += kByteBits; held >= kDigitBits; held -= kDigitBits)
      text += kDigits[(bits >> (held - kDigitBits)) % kDigits.size()];
  }
  if (held > 0) text += kDigits[(bits << (kDigitBits - held)) % kDigits.size()];
  while (text.size() % 4 != 0) text += '=';
  return text;
}

std::optional<std::string> from_base64(std::string_view text) {
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 3);
  std::uint32_t bits = 0;
  unsigned held = 0;
  for (const char digit : text) {
    const std::uint8_t value = kValues[static_cast<unsigned char>(digit)];
    if (value == kWrong) return std::nullopt;
    if (value == kSkipped) continue;
    bits = bits << kDigitBits | value;
    held += kDigitBits;
    if (held < kByteBits) continue;
    held -= kByteBits;
    bytes += static_cast<char>(bits >> held);
  }
  return bytes;
}

}  // namespace keyrail::gltf
