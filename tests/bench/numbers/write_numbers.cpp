// Prints the processor time that write_json_items() takes per number, in nanoseconds, and a hash of its text.

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>
#include <iostream>
#include <string_view>
#include <vector>

#include "document/json/number_writer.hpp"

int main() {
  // Samples of a path: three components of about 17 digits, too many for a branch predictor to learn.
  constexpr std::size_t kNumbers = 300'000;
  constexpr std::size_t kBlock = 1000;
  constexpr int kPasses = 15;
  std::vector<double> numbers(kNumbers);
  for (std::size_t i = 0; i < kNumbers; ++i)
    numbers[i] = 10 * std::sin(0.001 * static_cast<double>(i * (1 + i % 3)));

  std::vector<char> text(kNumbers * keyrail::kNumberRoom);
  char* end = nullptr;
  double fastest = INFINITY;
  for (int pass = 0; pass < kPasses; ++pass) {
    const std::clock_t start = std::clock();
    end = text.data();
    for (std::size_t first = 0; first < kNumbers; first += kBlock)
      end = keyrail::write_json_items(end, std::span(numbers).subspan(first, kBlock), 0);
    fastest = std::min(fastest, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  std::cout << fastest / kNumbers * 1e9 << ' ' << std::hash<std::string_view>{}({text.data(), end}) << '\n';
}
