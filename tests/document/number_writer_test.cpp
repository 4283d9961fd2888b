#include "document/json/number_writer.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <random>
#include <string>
#include <vector>

namespace keyrail::test {
namespace {

template <class... Decimals>
std::string text_of(double number, Decimals... decimals) {
  std::array<char, kNumberRoom> text{};
  return {text.data(), write_number(text.data(), number, decimals...)};
}

std::string significant_digits(std::string text) {
  text = text.substr(0, text.find('e'));
  std::erase_if(text, [](char c) { return c == '-' || c == '.'; });
  return text.substr(text.find_first_not_of('0'),
                     text.find_last_not_of('0') - text.find_first_not_of('0') + 1);
}

TEST(NumberWriter, LaysOutEachRange) {
  EXPECT_EQ(text_of(0), "0");
  EXPECT_EQ(text_of(-0.0), "-0.0");
  EXPECT_EQ(text_of(1200), "1200");
  EXPECT_EQ(text_of(-12.5), "-12.5");
  EXPECT_EQ(text_of(0.000001), "0.000001");
  EXPECT_EQ(text_of(1.5e-7), "1.5e-7");
  EXPECT_EQ(text_of(123456789012345.67), "123456789012345.67");
  EXPECT_EQ(text_of(1e15), "1e15");
  EXPECT_EQ(text_of(-1.7976931348623157e308), "-1.7976931348623157e308");
}

TEST(NumberWriter, IsShortestAndReadsBackBitForBit) {
  std::mt19937_64 random(41);
  for (int i = 0; i < 90'000; ++i) {
    const double any = std::bit_cast<double>(random());
    const double plain = static_cast<double>(random() >> (random() % 60)) / std::pow(10, random() % 24);
    // Few bits make ties between two shortest texts.
    const double coarse =
        std::ldexp(static_cast<double>(random() >> (11 + random() % 53)), -static_cast<int>(random() % 100));
    const double number = std::array{any, plain, coarse}[static_cast<std::size_t>(i % 3)];
    if (!std::isfinite(number) || number == 0) continue;
    const std::string text = text_of(number);
    ASSERT_EQ(std::strtod(text.c_str(), nullptr), number) << text;
    std::array<char, 40> reference{};
    std::to_chars(reference.data(), reference.data() + reference.size(), number,
                  std::chars_format::scientific);
    ASSERT_EQ(significant_digits(text), significant_digits(reference.data()));
  }
}

TEST(NumberWriter, ManyAtOnceAreWhatEachIsAlone) {
  std::mt19937_64 random(44);
  std::vector<double> numbers;
  std::string wanted;
  for (int i = 0; i < 3001; ++i) {
    const auto whole = static_cast<double>(random() >> (random() % 64));
    numbers.push_back((i % 2 == 0 ? whole : -whole) / std::pow(10, random() % 30));
    wanted += text_of(numbers.back()) + ',';
  }
  std::vector<char> text((numbers.size() + 1) * kNumberRoom);
  EXPECT_EQ(std::string(text.data(), write_json_items(text.data(), numbers, 0)), wanted);
}

TEST(NumberWriter, RoundsToDecimals) {
  EXPECT_EQ(text_of(0.336, 2), "0.34");
  EXPECT_EQ(text_of(2.5, 3), "2.500");
  EXPECT_EQ(text_of(-0.001, 2), "0.00");
  EXPECT_EQ(text_of(7.7, 0), "8");
  EXPECT_EQ(text_of(1e300, 17), "1e300");
}

}  // namespace
}  // namespace keyrail::test
