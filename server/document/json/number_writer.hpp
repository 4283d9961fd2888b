#pragma once

#include <cstddef>
#include <span>

namespace keyrail {

/// The buffer space that writing one number needs. Bytes past the returned end may be overwritten.
inline constexpr std::size_t kNumberRoom = 48;
inline constexpr int kMostDecimals = 17;

/// Writes the shortest text that reads back as the same finite number, and returns its end.
char* write_number(char* out, double number);

/// Writes many numbers, each followed by a comma. Unless `array_size` is 0, they are grouped into JSON arrays
/// of that size.
char* write_json_items(char* out, std::span<const double> numbers, std::size_t array_size);

/// Writes a finite number with that many decimals. A number too large to have a fraction is written in its
/// shortest form.
char* write_number(char* out, double number, int decimals);

}  // namespace keyrail
