#pragma once

#include <cstddef>
#include <span>

namespace keyrail {

/// Both writers may touch this many bytes, though they keep fewer.
inline constexpr std::size_t kNumberRoom = 48;
inline constexpr int kMostDecimals = 17;

/// Writes the shortest text that reads back as the same finite number, and returns its end.
char* write_number(char* out, double number);

/// The same for many, each followed by a comma, and in brackets by `array_size` unless that is 0.
char* write_json_items(char* out, std::span<const double> numbers, std::size_t array_size);

/// Writes a finite number with that many decimals. One too large to have any is written as above.
char* write_number(char* out, double number, int decimals);

}  // namespace keyrail
