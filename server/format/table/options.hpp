#pragma once

#include <optional>
#include <string>

#include "format/base/parameters.hpp"

namespace keyrail::table {

/// A space stands for any run of spaces and tabs.
inline constexpr auto kSeparators =
    choices<char>({{"tab", '\t'}, {"semicolon", ';'}, {"pipe", '|'}, {"comma", ','}, {"space", ' '}});
inline constexpr auto kDecimalMarks = choices<char>({{"point", '.'}, {"comma", ','}});

/// How to split a text into cells. What is not set is told from the text.
struct Options {
  Options(const Parameters& parameters, const Limits& most)
      : limits(most),
        names_format(parameters.has("format")),
        separator(parameters.choice("separator", kSeparators)),
        decimal(parameters.choice("decimal", kDecimalMarks)) {}

  Limits limits;
  bool names_format;
  std::optional<char> separator;
  std::optional<char> decimal;
};

}  // namespace keyrail::table
