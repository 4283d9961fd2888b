#pragma once

// The two kinds of database. Each function throws std::runtime_error with the cause and the cure. It does not
// change a database that is damaged, or that another program or a newer release wrote.

#include <filesystem>

#include "store/sql/schema.hpp"

namespace keyrail::sql {

/// The database's name within a data folder.
inline constexpr const char* kDataFile = "keyrail.db";

enum class Purpose : std::uint8_t {
  serve,    ///< To read and write. The tables are made or upgraded as needed.
  restore,  ///< To copy into. The copy does any upgrade, so that a refused restore changes nothing.
  copy,     ///< Only to read. The tables must be there, in any format.
  backup,   ///< To fill a new SQLite file that stands alone, with no write-ahead log beside it.
};

/// Whether opening a database of this format makes or upgrades its tables.
inline bool needs_upgrade(Session& db, std::int64_t format, Purpose purpose) {
  return format == 0 || ((format < kFormat || !has_links(db)) && purpose == Purpose::serve);
}

DatabasePtr open_sqlite(const std::filesystem::path& file, Purpose purpose = Purpose::serve);

/// `url` is one that libpq takes, and starts with postgresql:// or postgres://.
DatabasePtr open_postgres(const std::string& url, Purpose purpose = Purpose::serve);

}  // namespace keyrail::sql
