#pragma once

// The two kinds of database. Each function throws std::runtime_error with the cause and the cure, and leaves
// as it is a database that is another program's, a newer release's or damaged.

#include <filesystem>

#include "store/sql/sql.hpp"

namespace keyrail::sql {

/// The database's name within a data folder.
inline constexpr const char* kDataFile = "keyrail.db";

enum class Purpose : std::uint8_t {
  serve,   ///< To read and write. The tables are made if there are none.
  copy,    ///< Only to read. The tables must be there.
  backup,  ///< To fill a new SQLite file that stands alone, with no log beside it.
};

DatabasePtr open_sqlite(const std::filesystem::path& file, Purpose purpose = Purpose::serve);

/// `url` is one that libpq takes, and starts with postgresql:// or postgres://.
DatabasePtr open_postgres(const std::string& url, Purpose purpose = Purpose::serve);

}  // namespace keyrail::sql
