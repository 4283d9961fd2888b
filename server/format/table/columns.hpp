#pragma once

// What a CSV's headings say about its columns of values.

#include "format/table/table.hpp"

namespace keyrail::table {

using Columns = std::vector<const Table::Column*>;

/// The channels that the headings name. Empty unless they are a camera's. Throws a Problem for one that lacks
/// a component.
std::vector<FieldColumns> camera_fields(const Columns& columns, const ImportOptions& options);

struct TrackColumns {
  FieldColumns value;
  bool is_rotation = false;
};

/// The columns of a track's value: x before y before z if they are headed so, and else as the file has them.
TrackColumns track_columns(const Columns& columns, const ImportOptions& options);

}  // namespace keyrail::table
