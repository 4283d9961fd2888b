#pragma once

// The storage formats, and the steps from each to the next. docs/storage.md describes the current one.

#include <cstdint>

#include "store/sql/sql.hpp"

namespace keyrail::sql {

/// The storage format that this release writes.
inline constexpr std::int64_t kFormat = 2;

/// The format of a database, or 0 if it has no tables yet. Throws std::runtime_error with the cause and the
/// cure if a newer release or another program wrote it.
std::int64_t stored_format(Session& db);

/// Whether it has the table `links`, which format 1 lacks.
bool has_links(Session& db);

/// Brings a database of any earlier format, or one with no tables, to kFormat. The caller holds a write
/// transaction, so this happens wholly or not at all. Returns the format that the database had.
std::int64_t upgrade(Session& db);

/// The same in a transaction of its own, which is logged. `name` is the database's.
void upgrade_and_commit(Session& db, const std::string& name);

}  // namespace keyrail::sql
