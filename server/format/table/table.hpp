#pragma once

// Tables of numbers, as people, spreadsheets and loggers save them.

#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "format/table/clock.hpp"
#include "format/table/layout.hpp"

namespace keyrail::table {

struct Table {
  struct Column {
    /// A cell that is not what the rest of its column is.
    struct Fault {
      std::size_t row = 0;
      std::string detail;
    };

    std::size_t place = 0;  ///< In the file, counted from 0.
    std::string heading;
    std::vector<double> numbers;  ///< One per row; NaN for an empty or a bad cell.
    Notation notation = Notation::number;
    std::vector<std::optional<ClockTime>> times;  ///< In place of `numbers`, for dates, clocks and timecode.
    /// The first bad cell. In a table with a header it is an error only if the column is used, so a reader
    /// must pass the columns that it uses to check().
    std::optional<Fault> fault;

    /// As a message names it: "column 3 ('y')".
    [[nodiscard]] std::string title() const;
    /// The warning for a column of `others` that is not used.
    [[nodiscard]] Warning left_out() const;
  };

  char separator = ',';
  bool has_header = false;
  std::vector<Column> columns;     ///< Those that hold numbers. There is at least one.
  std::vector<Column> others;      ///< Those that hold dates, timecode or text.
  std::vector<std::size_t> lines;  ///< Of each row, counted from 1. There is at least one.
  std::vector<Warning> warnings;   ///< They say that all of `others` are left out.

  /// Throws a Problem for the earliest bad cell of these columns.
  void check(std::span<const Column* const> used) const;
  [[noreturn]] void refuse_cell(std::size_t row, const Column& column, const std::string& fault) const;
};

/// Reads the parameters `separator`, `decimal` and `columns`. Throws a Problem that gives a line and a
/// column.
Table read_table(std::string_view text, const Parameters& parameters, const Limits& limits);

}  // namespace keyrail::table
