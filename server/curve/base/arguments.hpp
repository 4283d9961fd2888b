#pragma once

// Checks on the arguments of sampling functions. Each costs one comparison per call, not per sample.

#include <cstddef>

namespace keyrail {

/// The highest derivative that can be sampled: 0 is the value, 1 velocity, 2 acceleration and 3 jerk.
inline constexpr std::size_t kHighestOrder = 3;

/// Both throw std::invalid_argument.
[[noreturn]] void refuse_order(std::size_t order, std::size_t highest);
[[noreturn]] void refuse_output(std::size_t samples, std::size_t width, std::size_t size);

/// Throws std::invalid_argument if the order of a derivative is above `highest`.
inline void check_order(std::size_t order, std::size_t highest = kHighestOrder) {
  if (order > highest) [[unlikely]] {
    refuse_order(order, highest);
  }
}

/// Throws std::invalid_argument unless an output of `size` elements holds `width` for each sample.
inline void check_output(std::size_t samples, std::size_t width, std::size_t size) {
  if (size < samples * width) [[unlikely]] {
    refuse_output(samples, width, size);
  }
}

}  // namespace keyrail
