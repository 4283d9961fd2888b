#pragma once

// Finds the shortest decimal that reads back as a number. Dragonbox (Jeon 2020) can find it for any number,
// but its branches are hard to predict, so numbers of common sizes use a search with no branch, which
// vectorises.

#include <dragonbox/dragonbox.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <span>

#include "curve/math/simd.hpp"

namespace keyrail::shortest {

template <std::size_t Count>
constexpr std::array<std::uint64_t, Count> powers_of(std::uint64_t base) {
  std::array<std::uint64_t, Count> powers{1};
  for (std::size_t i = 1; i < Count; ++i) powers[i] = base * powers[i - 1];
  return powers;
}

inline constexpr auto kPowersOfTen = powers_of<18>(10);
inline constexpr auto kPowersOfFive = powers_of<26>(5);

/// A number's size as an integer of seventeen digits, and how many of them come before the decimal point.
struct Decimal {
  std::uint64_t digits;
  std::int64_t point;
};

/// The shortest decimal of any number, by Dragonbox. The result for zero is unused: zero has its own branch.
inline Decimal any_decimal(double number) {
  namespace policy = jkj::dragonbox::policy;
  if (number == 0) return {};
  const auto decimal =
      jkj::dragonbox::to_decimal(number, policy::sign::ignore, policy::trailing_zero::ignore);
  auto length = static_cast<std::size_t>(std::bit_width(decimal.significand)) * 1233 >> 12U;
  length += decimal.significand >= kPowersOfTen[length] ? 1 : 0;
  return {decimal.significand * kPowersOfTen[17 - length], static_cast<int>(length) + decimal.exponent};
}

/// All ones or all zeros. Choosing by a mask leaves the compiler no branch to make.
inline std::uint64_t mask(bool condition) { return -static_cast<std::uint64_t>(condition); }

/// These are for numbers below 2^63, which convert in one instruction.
inline double to_double(std::uint64_t whole) { return static_cast<double>(static_cast<std::int64_t>(whole)); }
inline std::uint64_t to_whole(double x) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(x)); }

/// A number's size as significand / 2^bits.
class Binary {
 public:
  explicit Binary(double number) {
    const auto word = std::bit_cast<std::uint64_t>(number);
    significand_ = word % kLeadingOne + kLeadingOne;
    bits_ = 1075 - word / kLeadingOne % 2048;
  }

  /// Whether decimal() is right for it. It is not for a power of two, where the double below is nearer than
  /// the one above.
  [[nodiscard]] bool is_common() const { return (mask(bits() == bits_) & (significand_ - kLeadingOne)) != 0; }
  /// Scaling by ten to this power puts the neighbouring doubles between 1 and 10 away.
  [[nodiscard]] std::uint64_t decimals() const {
    return (static_cast<std::uint32_t>(bits()) * std::uint64_t{78913} >> 18U) +
           1;  // 78913 / 2^18 is log10(2).
  }

  /// The shortest decimal, in exact integer arithmetic (Giulietti 2020). Once scaled, the interval of values
  /// that round to the number holds at most one multiple of ten. If it holds one, that is the shortest
  /// decimal. Otherwise the nearest integer is. `gap` is five to the power decimals().
  [[nodiscard]] Decimal decimal(std::uint64_t gap) const {
    // These count in units of 2^-shift. The gap between doubles is odd in those units, so there are no ties.
    const std::uint64_t shift = bits() - decimals();
    const std::uint64_t one = (gap % 2) << shift;  // GCC 12 will not vectorise 1 << shift.
    // Doubles give the scaled number to within 21, and the product's lowest 64 bits correct that.
    const double rough =
        to_double(significand_) * to_double(gap) * std::bit_cast<double>((1023 - shift) << 52U);
    const std::uint64_t error = significand_ * gap - (to_whole(rough) << shift);
    const std::uint64_t whole =
        to_whole(rough) + static_cast<std::uint64_t>(static_cast<std::int64_t>(error) >> shift);
    const std::uint64_t fraction = error & (one - 1);
    const std::uint64_t past_tens = whole - 10 * (to_whole(rough * 0.1) - 8);  // From 0 to 160.
    const std::uint64_t last = past_tens - 10 * (past_tens * 205 >> 11U);
    const std::uint64_t past_ten = (last << shift) + fraction;

    const std::uint64_t up = mask(2 * (10 * one - past_ten) < gap);
    const std::uint64_t to_ten = mask(2 * past_ten < gap) | up;
    const std::uint64_t nearest = last - mask(2 * fraction + whole % 2 > one);
    const std::uint64_t digits = whole - last + (up & 10) + (~to_ten & nearest);
    const std::uint64_t is_short = mask(digits < kPowersOfTen[16]);
    return {digits + (is_short & 9 * digits), static_cast<std::int64_t>(17 - (is_short & 1) - decimals())};
  }

 private:
  static constexpr std::uint64_t kLeadingOne = std::uint64_t{1} << 52U;
  static constexpr std::uint64_t kMostBits = 83;

  /// Kept in the range for which 64 bits suffice.
  [[nodiscard]] std::uint64_t bits() const { return std::min(bits_ - 1, kMostBits - 1) + 1; }

  std::uint64_t significand_;
  std::uint64_t bits_;
};

inline Decimal decimal_of(double number) {
  const Binary binary(number);
  return binary.is_common() ? binary.decimal(kPowersOfFive[binary.decimals()]) : any_decimal(number);
}

/// Writes the two parts of decimal_of() for each number.
inline void find_decimals(std::span<const double> numbers, std::uint64_t* digits, std::int64_t* points) {
  simd_for(numbers.size(), [=](std::size_t i) {
    const Binary binary(numbers[i]);
    const Decimal decimal = binary.decimal(kPowersOfFive[binary.decimals()]);
    digits[i] = decimal.digits & mask(binary.is_common());
    points[i] = decimal.point;
  });
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    if (digits[i] != 0) [[likely]]
      continue;
    const Decimal decimal = any_decimal(numbers[i]);
    digits[i] = decimal.digits;
    points[i] = decimal.point;
  }
}

}  // namespace keyrail::shortest
