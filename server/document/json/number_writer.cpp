// Finds a number's shortest digits and lays them out, eight at a time. Dragonbox (Jeon 2020) can find them
// for any number, but its branches are hard to predict, so numbers of common sizes use a search with no
// branch. That makes writing samples 1.27 times as fast as with Dragonbox alone: see ./dev bench numbers.

#include "document/json/number_writer.hpp"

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

__extension__ using Wide = unsigned __int128;

constexpr std::uint64_t kZeros = 0x3030303030303030;
constexpr std::uint64_t kHundredMillion = 100'000'000;

template <std::size_t Count>
constexpr std::array<std::uint64_t, Count> powers_of(std::uint64_t base) {
  std::array<std::uint64_t, Count> powers{1};
  for (std::size_t i = 1; i < Count; ++i) powers[i] = base * powers[i - 1];
  return powers;
}

constexpr auto kPowersOfTen = powers_of<18>(10);
constexpr auto kPowersOfFive = powers_of<26>(5);

/// The eight digits of a number under 10^8, one per byte, with the first digit in the lowest byte.
std::uint64_t eight_digits(std::uint64_t number) {
  const std::uint64_t fours = number / 10000 | (number % 10000) << 32U;
  const std::uint64_t hundreds = (fours * 10486 >> 20U) & 0x0000007F0000007F;
  const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
  const std::uint64_t tens = (twos * 103 >> 10U) & 0x000F000F000F000F;
  return tens | (twos - 10 * tens) << 8U;
}

/// A number as seventeen decimal digits, of which the first is not zero.
struct Digits {
  char first;
  std::uint64_t upper;
  std::uint64_t lower;
  int count;  ///< How many digits remain without trailing zeros.
  int point;  ///< How many digits come before the decimal point.

  void write(char* out) const {
    out[0] = first;
    std::memcpy(out + 1, &upper, sizeof upper);
    std::memcpy(out + 9, &lower, sizeof lower);
  }
};

/// A number as an integer of digits and a power of ten.
struct Decimal {
  std::uint64_t digits;
  int point;
};

/// The shortest decimal of any number, by Dragonbox. The result for zero is unused: zero has its own branch.
Decimal any_decimal(double number) {
  namespace policy = jkj::dragonbox::policy;
  if (number == 0) return {};
  const auto decimal =
      jkj::dragonbox::to_decimal(number, policy::sign::ignore, policy::trailing_zero::ignore);
  auto length = static_cast<std::size_t>(std::bit_width(decimal.significand)) * 1233 >> 12U;
  length += decimal.significand >= kPowersOfTen[length] ? 1 : 0;
  return {decimal.significand * kPowersOfTen[17 - length], static_cast<int>(length) + decimal.exponent};
}

/// The shortest decimal of significand / 2^bits, for `bits` from 1 to 83, where exact integer arithmetic
/// suffices (Giulietti 2020). The number is scaled by the power of ten that puts the neighbouring doubles
/// between 1 and 10 away. The interval of values that round to the number then holds at most one multiple of
/// ten. If it holds one, that is the shortest decimal. Otherwise the nearest integer is.
inline Decimal exact_decimal(std::uint64_t significand, std::uint64_t bits) {
  const std::uint64_t decimals = (bits * 78913 >> 18U) + 1;  // 78913 / 2^18 is log10(2).
  // These count in units of 2^-shift. The gap between doubles is odd in those units, so there are no ties.
  const std::uint64_t shift = (bits - decimals) % 64;
  const std::uint64_t one = std::uint64_t{1} << shift;
  const std::uint64_t gap = kPowersOfFive[decimals];
  const Wide scaled = Wide{significand} * gap;
  const auto whole = static_cast<std::uint64_t>(scaled >> shift);
  const std::uint64_t fraction = static_cast<std::uint64_t>(scaled) & (one - 1);
  const std::uint64_t last = whole % 10;
  const std::uint64_t past_ten = last * one + fraction;

  const auto mask = [](bool condition) { return -static_cast<std::uint64_t>(condition); };
  const std::uint64_t up = mask(2 * (10 * one - past_ten) < gap);
  const std::uint64_t to_ten = mask(2 * past_ten < gap) | up;
  const std::uint64_t nearest = last - mask(2 * fraction + whole % 2 > one);
  const std::uint64_t digits = whole - last + (up & 10) + (~to_ten & nearest);
  const std::uint64_t is_short = mask(digits < kPowersOfTen[16]);
  return {digits + (is_short & 9 * digits),
          static_cast<int>(17 - (is_short & 1)) - static_cast<int>(decimals)};
}

inline Decimal decimal_of(double number) {
  constexpr std::uint64_t kLeadingOne = std::uint64_t{1} << 52U;
  const auto word = std::bit_cast<std::uint64_t>(std::abs(number));
  const std::uint64_t bits = 1075 - word / kLeadingOne;
  // Powers of two need the general search, since the double below is nearer than the one above.
  if (bits - 1 >= 83 || word % kLeadingOne == 0) [[unlikely]]
    return any_decimal(number);
  return exact_decimal(word % kLeadingOne + kLeadingOne, bits);
}

/// Takes the sixteen digits after the first as eight_digits() gives them.
inline Digits digits_from(std::uint64_t first, std::uint64_t upper, std::uint64_t lower, int point) {
  const int count = lower != 0 ? 17 - std::countl_zero(lower) / 8 : 9 - std::countl_zero(upper) / 8;
  return {static_cast<char>('0' + first), upper + kZeros, lower + kZeros, count, point};
}

inline Digits digits_of(const Decimal& decimal) {
  const std::uint64_t head = decimal.digits / kHundredMillion;
  return digits_from(head / kHundredMillion, eight_digits(head % kHundredMillion),
                     eight_digits(decimal.digits % kHundredMillion), decimal.point);
}

/// Puts each number's quotient and remainder side by side, in a loop that the compiler vectorises.
template <unsigned Divisor, class Number, class Half>
void halve(const Number* numbers, std::size_t count, Half* halves) {
  for (std::size_t i = 0; i < count; ++i) {
    halves[2 * i] = static_cast<Half>(numbers[i] / Number{Divisor});
    halves[2 * i + 1] = static_cast<Half>(numbers[i] % Number{Divisor});
  }
}

/// The digits of several numbers. Each step is a long chain of multiplications, and in a loop of its own the
/// chains overlap.
class DigitBatch {
 public:
  static constexpr std::size_t kSize = 64;

  explicit DigitBatch(std::span<const double> numbers) {
    const std::size_t count = numbers.size();
    std::array<std::uint32_t, 2 * kSize> eights;
    std::array<std::uint16_t, 4 * kSize> fours;
    std::array<std::uint16_t, 8 * kSize> twos;
    for (std::size_t i = 0; i < count; ++i) decimals_[i] = decimal_of(numbers[i]);
    for (std::size_t i = 0; i < count; ++i) {
      const auto head = static_cast<std::uint32_t>(decimals_[i].digits / kHundredMillion);
      firsts_[i] = head / std::uint32_t{kHundredMillion};
      eights[2 * i] = head % std::uint32_t{kHundredMillion};
      eights[2 * i + 1] = static_cast<std::uint32_t>(decimals_[i].digits % kHundredMillion);
    }
    halve<10000>(eights.data(), 2 * count, fours.data());
    halve<100>(fours.data(), 4 * count, twos.data());
    halve<10>(twos.data(), 8 * count, ones_.data());
  }

  Digits operator[](std::size_t i) const {
    std::array<std::uint64_t, 2> words;
    std::memcpy(words.data(), &ones_[16 * i], sizeof words);
    return digits_from(firsts_[i], words[0], words[1], decimals_[i].point);
  }

 private:
  std::array<Decimal, kSize> decimals_;
  std::array<std::uint32_t, kSize> firsts_;
  std::array<std::uint8_t, 16 * kSize> ones_;
};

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
  // Write the fraction one byte later, to make room for the point. Shifting it in registers avoids a slow
  // reload.
  const Wide fraction =
      (Wide{digits.lower} << 64U | digits.upper) >> static_cast<unsigned>(8 * (digits.point - 1));
  out[digits.point] = '.';
  std::memcpy(out + digits.point + 1, &fraction, sizeof fraction);
  return out + digits.count + 1;
}

}  // namespace

char* write_number(char* out, double number) { return lay_out(out, number, digits_of(decimal_of(number))); }

char* write_json_items(char* out, std::span<const double> numbers, std::size_t array_size) {
  std::size_t place = 0;
  for (std::size_t first = 0; first < numbers.size(); first += DigitBatch::kSize) {
    const std::span<const double> batch =
        numbers.subspan(first, std::min(DigitBatch::kSize, numbers.size() - first));
    const DigitBatch digits(batch);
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
