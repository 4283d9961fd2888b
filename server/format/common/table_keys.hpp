#pragma once

// A table's rows as keys, for every format that is a table.

#include "format/common/reading.hpp"
#include "format/table/table.hpp"

namespace keyrail::table {

/// The parameters that Upload::table() reads.
ParameterList table_parameters();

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

}  // namespace keyrail::table
