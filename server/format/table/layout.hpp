#pragma once

// How a table is laid out, as told from its first rows.

#include "format/table/options.hpp"
#include "format/table/records.hpp"

namespace keyrail::table {

/// What a column of times counts in.
struct TimeUnit {
  bool is_frames = false;
  double a_second = 1;   ///< Units a second, unless they are frames.
  bool is_known = true;  ///< False for a unit that is only taken for seconds.
};

/// Empty unless the heading is that of a time or a frame.
std::optional<TimeUnit> time_unit(std::string_view heading);
/// For a column that is said to be the time, whatever its name.
TimeUnit assumed_time_unit(std::string_view heading);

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
