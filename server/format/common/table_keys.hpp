#pragma once

// A table's rows as keys, for every format that is a table.

#include "format/common/table_times.hpp"

namespace keyrail::table {

/// The parameters that Upload::table() reads.
ParameterList table_parameters();

inline constexpr ParameterInfo kInvertParameter{"invert", "true", "The poses are world to camera"};
inline constexpr ParameterInfo kAngleUnitParameter{"angle_unit", "UNIT",
                                                   "What a table's angles are in: degrees or radians"};

using Columns = std::vector<const Table::Column*>;

/// The columns that make one field of each key. A `rotation` is x, y, z and w, or the nine numbers of a
/// matrix, column after column.
struct FieldColumns {
  KeyField field = KeyField::value;
  Columns columns;
  bool is_array = true;
};

/// How a table's rows become keys.
struct KeyPlan {
  RowTimes times;
  std::vector<FieldColumns> fields;
  bool is_rotation_track = false;
  bool is_world_to_camera = false;  ///< Unless `invert` says otherwise.
  bool may_skip_fields = false;     ///< Whether a row may leave all the cells of a field empty.
  /// For a camera, and for Euler angles.
  std::optional<Space> space;
  EulerOrder euler_order = EulerOrder::xyz;

  /// Null if no columns make that field.
  [[nodiscard]] const FieldColumns* find(KeyField field) const;
};

/// Gives a document its rate, space and Euler order, and a key for each row, and checks it. Angles turn the
/// short way. Reads the parameters `repeats`, `invert` and `angle_unit`. Throws a Problem that gives a line.
Checked with_rows(Document document, const Table& table, const KeyPlan& plan, const ImportOptions& options);

/// Warns of what the plan assumes about axes, angles and the lens, and names the parameter for each.
void warn_of_conventions(const KeyPlan& plan, bool is_camera, const Parameters& parameters,
                         std::vector<Warning>& warnings);

}  // namespace keyrail::table
