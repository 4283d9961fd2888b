#pragma once

#include <optional>
#include <string_view>
#include <vector>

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
        decimal(parameters.choice("decimal", kDecimalMarks)),
        headings(parameters.items("columns")),
        has_times(!same_name(parameters.text("time_column").value_or(""), "none")) {}

  Limits limits;
  bool names_format;
  std::optional<char> separator;
  std::optional<char> decimal;
  std::vector<std::string_view> headings;  ///< In place of the file's.
  bool has_times;
};

}  // namespace keyrail::table
