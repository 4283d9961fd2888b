#pragma once

// When a table's rows are. Whatever is assumed about that is a warning, and what cannot be assumed is asked.

#include "format/common/reading.hpp"
#include "format/table/table.hpp"

namespace keyrail::table {

struct RowTimes {
  const Table::Column* column = nullptr;  ///< Null if the rows are only counted.
  std::vector<double> values;             ///< For each row: its frame if `is_frames`, and else its seconds.
  bool is_frames = false;
  std::optional<FrameRate> rate;  ///< Always set with frames.
};

/// `fps`, `time_unit` and `repeats`.
ParameterList time_parameters();

/// Reads a column of numbers, dates, times of day or timecode. Numbers are in `time_unit` if that is given,
/// and else in `unit`. Frames need `fps` or a `default_rate`. Throws a Problem.
RowTimes read_times(const Table& table, const Table::Column& column, TimeUnit unit,
                    const Parameters& parameters, std::vector<Warning>& warnings,
                    std::optional<FrameRate> default_rate = {});

/// Row i is frame i.
RowTimes counted_times(const Table& table, const Parameters& parameters, FrameRate default_rate,
                       std::vector<Warning>& warnings);

}  // namespace keyrail::table
