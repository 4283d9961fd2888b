// Dragonbox (Jeon 2020) finds the digits; this lays them out, eight at a time.

#include "document/number_writer.hpp"

#include <dragonbox/dragonbox.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace keyrail {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::uint64_t kZeros = 0x3030303030303030;
constexpr std::uint64_t kHundredMillion = 100'000'000;

constexpr auto kPowersOfTen = [] {
  std::array<std::uint64_t, 18> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
  return powers;
}();

/// The eight digits of a number under 10^8, one a byte, with the first in the lowest byte.
std::uint64_t eight_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10000 | (number % 10000) << 32U;
  const std::uint64_t hundreds = (fours * 10486 >> 20U) & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
  const std::uint64_t tens = (twos * 103 >> 10U) & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8U;
}

/// Seventeen digits, the first not zero.
struct Digits {
  char first;
  std::uint64_t upper;
  std::uint64_t lower;
  int count;  ///< Without the zeros at the end.
  int point;  ///< How many stand before the decimal point.

  void write(char* out) const {
    out[0] = first;
    std::memcpy(out + 1, &upper, sizeof upper);
    std::memcpy(out + 9, &lower, sizeof lower);
  }
};

/// The same as one whole number.
struct Decimal {
  std::uint64_t digits;
  int point;
};

/// Dragonbox cannot take zero, which is written apart anyway.
inline Decimal decimal_of(double number) {
  namespace policy = jkj::dragonbox::policy;
  if (number == 0) return {};
  const auto decimal =
      jkj::dragonbox::to_decimal(number, policy::sign::ignore, policy::trailing_zero::ignore);
  auto length = static_cast<std::size_t>(std::bit_width(decimal.significand)) * 1233 >> 12U;
  length += decimal.significand >= kPowersOfTen[length] ? 1 : 0;
  return {decimal.significand * kPowersOfTen[17 - length], static_cast<int>(length) + decimal.exponent};
}

inline Digits digits_of(const Decimal& decimal) {
  const std::uint64_t all = decimal.digits;
  const std::uint64_t head = all / kHundredMillion;
  const std::uint64_t upper = eight_digits(head % kHundredMillion);
  const std::uint64_t lower = eight_digits(all % kHundredMillion);
  const int count = lower != 0 ? 17 - std::countl_zero(lower) / 8 : 9 - std::countl_zero(upper) / 8;
  return {static_cast<char>('0' + head / kHundredMillion), upper + kZeros, lower + kZeros, count,
          decimal.point};
}

char* write_scientific(char* out, const Digits& digits) {
  digits.write(out + 1);
  out[0] = digits.first;
  out[1] = '.';
  out += digits.count > 1 ? digits.count + 1 : 1;
  *out++ = 'e';
  return std::to_chars(out, out + 4, digits.point - 1).ptr;
}

inline char* lay_out(char* out, double number, const Digits& digits) {
  *out = '-';
  out += std::signbit(number) ? 1 : 0;
  if (number == 0) {
    // Many parsers read "-0" as the integer zero, and lose its sign.
    std::copy_n("0.0", 3, out);
    return out + (std::signbit(number) ? 3 : 1);
  }

  if (digits.point < -5 || digits.point > 15) return write_scientific(out, digits);
  if (digits.point <= 0) {
    std::copy_n("0.000000", 8, out);
    digits.write(out + 2 - digits.point);
    return out + 2 - digits.point + digits.count;
  }
  digits.write(out);
  if (digits.count <= digits.point) return out + digits.point;
  // The fraction again, one place further on, shifted in registers rather than read back.
  __extension__ using Wide = unsigned __int128;
  const Wide fraction =
      (Wide{digits.lower} << 64U | digits.upper) >> static_cast<unsigned>(8 * (digits.point - 1));
  out[digits.point] = '.';
  std::memcpy(out + digits.point + 1, &fraction, sizeof fraction);
  return out + digits.count + 1;
}

}  // namespace

char* write_number(char* out, double number) { return lay_out(out, number, digits_of(decimal_of(number))); }

// Each step is a long chain of multiplications. In a loop of its own, the chains of several numbers overlap.
char* write_json_items(char* out, std::span<const double> numbers, std::size_t array_size) {
  constexpr std::size_t kBatch = 64;
  std::array<Decimal, kBatch> decimals;
  std::array<Digits, kBatch> digits;
  std::size_t place = 0;
  for (std::size_t first = 0; first < numbers.size(); first += kBatch) {
    const std::span<const double> batch = numbers.subspan(first, std::min(kBatch, numbers.size() - first));
    for (std::size_t i = 0; i < batch.size(); ++i) decimals[i] = decimal_of(batch[i]);
    for (std::size_t i = 0; i < batch.size(); ++i) digits[i] = digits_of(decimals[i]);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (array_size > 0 && place == 0) *out++ = '[';
      out = lay_out(out, batch[i], digits[i]);
      if (++place == array_size) {
        *out++ = ']';
        place = 0;
      }
      *out++ = ',';
    }
  }
  return out;
}

char* write_number(char* out, double number, int decimals) {
  if (std::abs(number) >= 1e15) return write_number(out, number);
  char* end = std::to_chars(out, out + kNumberRoom, number, std::chars_format::fixed, decimals).ptr;
  const bool is_minus_zero =
      *out == '-' && std::all_of(out + 1, end, [](char c) { return c == '0' || c == '.'; });
  return is_minus_zero ? std::copy(out + 1, end, out) : end;
}

}  // namespace keyrail
