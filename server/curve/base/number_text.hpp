#pragma once

// Single numbers to and from text: for parameters, cells and messages.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace keyrail {

/// Reads the whole text as a finite number. It may start with '+'.
std::optional<double> parse_number(std::string_view text);
/// Reads the whole text as an integer. It may start with '-'.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// The shortest text that reads back as `number`.
std::string number_text(double number);
/// A number rounded to about four significant digits, for use in a sentence.
std::string roughly(double number);

}  // namespace keyrail
