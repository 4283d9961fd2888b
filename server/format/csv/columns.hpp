#pragma once

// What a CSV's headings say about its columns of values.

#include "format/common/table_keys.hpp"

namespace keyrail::table {

/// What the columns of a CSV are.
enum class TableKind : std::uint8_t { value, rotation, camera };

/// What is not set is told from the file.
struct CsvOptions {
  Limits limits;
  std::optional<FrameRate> rate;
  std::optional<Space> space;
  std::optional<EulerOrder> euler_order;
  std::optional<Interpolation> interpolation;
  std::optional<TableKind> kind;
  std::optional<std::string> time_column;  ///< A heading, or a number counted from 1.
};

using Columns = std::vector<const Table::Column*>;

/// The channels that the headings name. Empty unless they are a camera's. Throws a Problem for one that lacks
/// a component.
std::vector<FieldColumns> camera_fields(const Columns& columns, const CsvOptions& options);

struct TrackColumns {
  FieldColumns value;
  bool is_rotation = false;
};

/// The columns of a track's value: x before y before z if they are headed so, and else as the file has them.
TrackColumns track_columns(const Columns& columns, const CsvOptions& options);

}  // namespace keyrail::table
