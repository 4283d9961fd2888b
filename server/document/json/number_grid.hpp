#pragma once

// Arrays in a member's text, which is compact and valid JSON, read without building a tree.

#include <string>
#include <string_view>
#include <vector>

namespace keyrail {

/// A rectangular array of numbers, nested to any depth.
struct NumberGrid {
  std::vector<double> numbers;     ///< The last index runs fastest.
  std::vector<std::size_t> sizes;  ///< Outermost first; none for a bare number.
};

/// Throws a Problem that points at the element which is not a number, is empty, or differs from the first at
/// its depth.
NumberGrid read_number_grid(std::string_view json, const std::string& pointer);

/// The same, for a grid whose depth must be within bounds. `wanted` describes it, as in "an array of points".
NumberGrid read_number_grid(std::string_view json, const std::string& pointer, std::size_t least_depth,
                            std::size_t most_depth, std::string_view wanted);

/// The texts of an array's elements, for arrays that are not rectangular. Throws a Problem if it is no array.
std::vector<std::string_view> array_elements(std::string_view json, const std::string& pointer);

}  // namespace keyrail
