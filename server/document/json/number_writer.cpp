// Lays out a number's shortest digits, eight at a time.

#include "document/json/number_writer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "curve/math/simd.hpp"
#include "document/json/number_digits.hpp"

namespace keyrail {
namespace {

static_assert(std::endian::native == std::endian::little);

__extension__ using Wide = unsigned __int128;

constexpr std::uint64_t kZeros = 0x3030303030303030;
constexpr std::uint32_t kHundredMillion = 100'000'000;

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

/// Takes the sixteen digits after the first as eight_digits() gives them.
inline Digits digits_from(std::uint64_t first, std::uint64_t upper, std::uint64_t lower, int point) {
  const int count = lower != 0 ? 17 - std::countl_zero(lower) / 8 : 9 - std::countl_zero(upper) / 8;
  return {static_cast<char>('0' + first), upper + kZeros, lower + kZeros, count, point};
}

inline Digits digits_of(const shortest::Decimal& decimal) {
  const std::uint64_t head = decimal.digits / kHundredMillion;
  return digits_from(head / kHundredMillion, eight_digits(head % kHundredMillion),
                     eight_digits(decimal.digits % kHundredMillion), static_cast<int>(decimal.point));
}

/// Puts each number's quotient and remainder side by side, in a loop that the compiler vectorises.
template <unsigned Divisor, class Number, class Half>
void halve(const Number* numbers, std::size_t count, Half* halves) {
  simd_for(count, [=](std::size_t i) {
    const Number number = numbers[i];
    halves[2 * i] = static_cast<Half>(number / Number{Divisor});
    halves[2 * i + 1] = static_cast<Half>(number % Number{Divisor});
  });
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
    std::array<std::uint64_t, kSize> wholes;
    shortest::find_decimals(numbers, wholes.data(), points_.data());
    simd_for(count, [whole = wholes.data(), first = firsts_.data(), eight = eights.data()](std::size_t i) {
      // There is no SIMD division of 64 bits. In doubles, the quotient is right or one too small.
      const std::uint64_t rough = shortest::to_whole(shortest::to_double(whole[i]) * (1e-8 - 1e-22));
      const auto rest = static_cast<std::uint32_t>(whole[i] - rough * kHundredMillion);
      const std::uint32_t carry = rest >= kHundredMillion ? 1 : 0;
      const std::uint32_t head = static_cast<std::uint32_t>(rough) + carry;
      first[i] = head / kHundredMillion;
      eight[2 * i] = head % kHundredMillion;
      eight[2 * i + 1] = rest - carry * kHundredMillion;
    });
    halve<10000>(eights.data(), 2 * count, fours.data());
    halve<100>(fours.data(), 4 * count, twos.data());
    halve<10>(twos.data(), 8 * count, ones_.data());
  }

  Digits operator[](std::size_t i) const {
    std::array<std::uint64_t, 2> words;
    std::memcpy(words.data(), &ones_[16 * i], sizeof words);
    return digits_from(firsts_[i], words[0], words[1], static_cast<int>(points_[i]));
  }

 private:
  std::array<std::int64_t, kSize> points_;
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

char* write_number(char* out, double number) {
  return lay_out(out, number, digits_of(shortest::decimal_of(number)));
}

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
