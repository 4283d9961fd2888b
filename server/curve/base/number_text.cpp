#include "curve/base/number_text.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace keyrail {

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && end == text.data() + text.size() ? std::optional(value) : std::nullopt;
}

std::string number_text(double number) {
  std::array<char, 32> text{};
  const double size = std::abs(number);
  constexpr double kLargestFixed = 1e15;
  const auto format =
      size >= 1 && size < kLargestFixed ? std::chars_format::fixed : std::chars_format::general;
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number, format).ptr};
}

std::string roughly(double number) {
  std::array<char, 32> text{};
  constexpr double kLargestFixed = 1e12;
  const bool is_large = std::abs(number) >= 1000 && std::abs(number) < kLargestFixed;
  const auto format = is_large ? std::chars_format::fixed : std::chars_format::general;
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), number, format, is_large ? 0 : 4).ptr};
}

}  // namespace keyrail
