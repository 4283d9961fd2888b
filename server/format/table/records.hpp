#pragma once

// Text as rows of cells, and cells as numbers.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace keyrail::table {

/// Text that is not UTF-8 is taken for Windows-1252. A wrong guess can only garble words, never a number.
/// Empty if the text is UTF-8 already.
std::optional<std::string> from_windows_1252(std::string_view text);

struct Record {
  std::size_t line = 0;  ///< Where it starts, counted from 1.
  /// Without their quotes and the blanks around them. The last is not empty.
  std::vector<std::string_view> cells;
  std::size_t empty_at_end = 0;  ///< How many empty cells followed those.
  bool is_comment = false;       ///< It began with a '#', which is not in its cells.
  bool is_unfinished = false;    ///< Its last cell opens a quote that never closes.

  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view();
  }
};

/// Splits a text, which must outlive it, by RFC 4180 and any kind of line end. Skips empty rows.
class RecordReader {
 public:
  /// A row's cells past `most_cells` are not kept.
  RecordReader(std::string_view text, char separator, std::size_t most_cells)
      : rest_(text), separator_(separator), most_cells_(most_cells) {}

  bool next(Record& record);

 private:
  void read_row(Record& record);
  std::string_view take_cell(Record& record);
  void skip_blanks();
  [[nodiscard]] bool is_separator(char c) const {
    return c == separator_ || (separator_ == ' ' && c == '\t');
  }

  std::string_view rest_;
  char separator_;
  std::size_t most_cells_;
  std::size_t line_ = 1;
};

/// The number that a cell holds if `decimal` is its decimal mark. Digits may be grouped in threes by the
/// other mark, an apostrophe or a space.
std::optional<double> cell_number(std::string_view cell, char decimal);

inline bool is_numeric(std::string_view cell) { return cell_number(cell, '.') || cell_number(cell, ','); }

/// Whether a cell begins as a number does, so that it is a number or a faulty one, and not a word.
bool starts_as_number(std::string_view cell);

/// A column's heading, taken apart: "Position X (m)" has the name "positionx" and the unit "m".
struct Label {
  std::string name;
  std::string unit;

  explicit Label(std::string_view heading);
};

}  // namespace keyrail::table
