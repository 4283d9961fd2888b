#include "store/sqlite_schema.hpp"

#include <stdexcept>

namespace keyrail::sqlite {
namespace {

/// "Krai".
constexpr std::int64_t kApplicationId = 0x4B726169;

// A part belongs to the revisions from `born` up to but not including `died`, which is 0 while it is current.
// It is a page of `keys` keys from time `start` on or, with no keys, the header.
constexpr const char* kTables = R"(
CREATE TABLE documents (
  key INTEGER PRIMARY KEY, collection TEXT NOT NULL, id TEXT NOT NULL, name TEXT,
  UNIQUE (collection, id)) STRICT;
CREATE TABLE revisions (
  document INTEGER NOT NULL, revision INTEGER NOT NULL, tag TEXT NOT NULL, modified INTEGER NOT NULL, summary TEXT NOT NULL,
  PRIMARY KEY (document, revision)) STRICT, WITHOUT ROWID;
CREATE TABLE parts (
  document INTEGER NOT NULL, born INTEGER NOT NULL, died INTEGER NOT NULL,
  start REAL, keys INTEGER NOT NULL, bytes BLOB NOT NULL) STRICT;
CREATE INDEX parts_by_life ON parts (document, died, start);
CREATE TABLE changes (
  sequence INTEGER PRIMARY KEY, collection TEXT NOT NULL, id TEXT NOT NULL, revision INTEGER NOT NULL, kind TEXT NOT NULL) STRICT;
)";

/// Returns whether the file is new.
bool check_origin(Connection& connection) {
  const std::int64_t version = *connection.integer("PRAGMA user_version");
  if (connection.integer("SELECT count(*) FROM sqlite_schema") == 0 && version == 0) return true;
  if (connection.integer("PRAGMA application_id") != kApplicationId) {
    throw std::runtime_error("It is not a Keyrail database. Choose another folder with --data.");
  }
  if (version > kSchemaVersion) {
    throw std::runtime_error("A newer Keyrail wrote it, in storage format " + std::to_string(version) +
                             "; this one reads up to " + std::to_string(kSchemaVersion) +
                             ". Upgrade Keyrail, or choose another folder with --data.");
  }
  return false;
}

}  // namespace

std::unique_ptr<Connection> open_for_writing(const std::filesystem::path& file) {
  const bool had_log = std::filesystem::exists(file.string() + "-wal");
  std::unique_ptr<Connection> connection;
  try {
    connection = std::make_unique<Connection>(file);
    const bool is_new = check_origin(*connection);
    connection->script(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
    if (is_new) {
      connection->script(std::string("BEGIN;") + kTables +
                         "PRAGMA application_id = " + std::to_string(kApplicationId) +
                         "; PRAGMA user_version = " + std::to_string(kSchemaVersion) + "; COMMIT");
    }
    return connection;
  } catch (const std::exception& error) {
    if (connection && had_log) connection->leave_untouched();
    throw std::runtime_error("Cannot use " + file.string() + ", which was left untouched. " + error.what());
  }
}

}  // namespace keyrail::sqlite
