#pragma once

// What a CSV's headings say about its columns of values.

#include "format/common/table_keys.hpp"

namespace keyrail::table {

/// What the columns of a CSV are.
enum class TableKind : std::uint8_t { value, rotation, camera };

struct CsvOptions {
  std::optional<Space> space;
  std::optional<TableKind> kind;  ///< By default told from the headings.
};

/// The column that a heading or a number from 1 names, of any notation. Throws a Problem that blames the
/// parameter.
const Table::Column& column_named(const Table& table, std::string_view wanted, std::string_view parameter);

/// The rows' times, from the column that the parameters name or the headings suggest. Throws a Problem.
RowTimes csv_times(const Table& table, const Parameters& parameters, std::vector<Warning>& warnings);

/// The position and the rotation, if the headings name the cells of a matrix. Else empty.
std::vector<FieldColumns> matrix_fields(const Columns& columns, std::vector<Warning>& warnings);

/// A heading's name, without a leading "camera" or the path of a ROS message.
std::string name_of(const Table::Column* column);

/// The channels that the headings name. Empty unless they are a camera's. Throws a Problem for one that lacks
/// a component.
std::vector<FieldColumns> camera_fields(const Columns& columns, const CsvOptions& options,
                                        std::vector<Warning>& warnings);

/// Whether each row of the columns has length 1, as far as rounding allows.
bool are_unit_length(const Columns& columns);

struct TrackColumns {
  FieldColumns value;
  bool is_rotation = false;
};

/// The columns of a track's value: x before y before z if they are headed so, and else as the file has them.
TrackColumns track_columns(const Columns& columns, const CsvOptions& options);

}  // namespace keyrail::table
