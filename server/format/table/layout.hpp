#pragma once

// How a table is laid out, as told from its first rows.

#include "format/table/options.hpp"
#include "format/table/records.hpp"
#include "format/table/time_heading.hpp"

namespace keyrail::table {

struct Layout {
  char separator = ',';
  std::vector<std::string> headings;  ///< Empty if there is no header. With any units from a row below it.
  std::size_t header_line = 0;
  std::size_t first_line = 0;  ///< Of the rows of numbers.
  std::size_t width = 0;
  std::size_t most_cells = 0;  ///< More than any row may have.

  [[nodiscard]] RecordReader reader(std::string_view text) const { return {text, separator, most_cells}; }
};

/// Throws a Problem if the text has no rows of numbers.
Layout find_layout(std::string_view text, const Options& options);

}  // namespace keyrail::table
