#pragma once

// Tables of numbers, as people and spreadsheets save them.

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "format/table/layout.hpp"

namespace keyrail::table {

struct Table {
  struct Column {
    std::size_t place = 0;  ///< In the file, counted from 0.
    std::string heading;
    std::vector<double> numbers;  ///< One a row; NaN for an empty cell.

    /// As a message names it: "column 3 ('y')".
    [[nodiscard]] std::string title() const;
  };

  char separator = ',';
  bool has_header = false;
  std::vector<Column> columns;     ///< Those that hold numbers. There are at least two.
  std::vector<std::size_t> lines;  ///< Of each row, counted from 1. There is at least one.
  std::vector<Warning> warnings;

  [[noreturn]] void refuse_cell(std::size_t row, const Column& column, const std::string& fault) const;
};

/// Throws a Problem that gives the line and the column of a bad cell.
Table read_table(std::string_view text, const Parameters& parameters, const Limits& limits);

}  // namespace keyrail::table
