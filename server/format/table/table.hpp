#pragma once

// CSV and .chan: tables of numbers, as people and spreadsheets save them.

#include <cmath>
#include <span>
#include <string>
#include <vector>

#include "format/import.hpp"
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

  [[noreturn]] void refuse_cell(std::size_t row, const Column& column, const std::string& fault) const;
};

/// Throws a Problem that gives the line and the column of a bad cell.
Table read_table(std::string text, const ImportOptions& options, std::vector<Warning>& warnings);

/// The columns that make one field of each key.
struct FieldColumns {
  KeyField field = KeyField::value;
  std::vector<const Table::Column*> columns;
  bool is_array = true;
};

/// How a table's rows become keys.
struct KeyPlan {
  const Table::Column* time = nullptr;
  TimeUnit unit;
  std::vector<FieldColumns> fields;
  bool may_skip_fields = false;  ///< Whether a row may leave all the cells of a field empty.
};

/// Gives a document a key for each row, in order of time, and checks it.
/// With frames, the document must have its rate. Throws a Problem that gives a line.
Checked with_rows(Document document, const Table& table, const KeyPlan& plan, const Limits& limits);

/// Sets the space and the Euler order of a document whose rows are baked, and so turn the short way.
void set_axes(Document& document, const KeyPlan& plan, std::optional<Space> space, EulerOrder order);

/// CSV or .chan. Throws a Problem if it could well be either.
FileFormat format_of(const Table& table);

Checked read_chan(const Table& table, const ImportOptions& options);
Checked read_csv(const Table& table, const ImportOptions& options, std::vector<Warning>& warnings);

}  // namespace keyrail::table
