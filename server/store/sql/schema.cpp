#include "store/sql/schema.hpp"

#include <spdlog/spdlog.h>

#include <array>
#include <stdexcept>
#include <string>

namespace keyrail::sql {
namespace {

/// Marks an SQLite file as Keyrail's: "Krai" in ASCII.
constexpr std::int64_t kApplicationId = 0x4B726169;

/// The statements that turn one format into the next. Those of a released format never change.
struct Step {
  const char* sqlite;
  const char* postgres;
};

// The collation "C" makes PostgreSQL sort ids by their bytes, as SQLite does, whatever the database's locale.
constexpr Step kFormat1{R"(
CREATE TABLE documents (
  key INTEGER PRIMARY KEY, collection TEXT NOT NULL, id TEXT NOT NULL, name BLOB,
  UNIQUE (collection, id)) STRICT;
CREATE TABLE revisions (
  document INTEGER NOT NULL, revision INTEGER NOT NULL, tag TEXT NOT NULL, modified INTEGER NOT NULL,
  summary TEXT NOT NULL, PRIMARY KEY (document, revision)) STRICT, WITHOUT ROWID;
CREATE TABLE parts (
  document INTEGER NOT NULL, born INTEGER NOT NULL, died INTEGER NOT NULL, start REAL,
  keys INTEGER NOT NULL, checksum INTEGER NOT NULL, bytes BLOB NOT NULL) STRICT;
CREATE INDEX parts_by_life ON parts (document, died, start);
CREATE TABLE changes (
  sequence INTEGER PRIMARY KEY, collection TEXT NOT NULL, id TEXT NOT NULL, revision INTEGER NOT NULL,
  kind TEXT NOT NULL, tag TEXT NOT NULL) STRICT;
)",
                        R"(
CREATE TABLE documents (
  key bigint PRIMARY KEY, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea,
  UNIQUE (collection, id));
CREATE TABLE revisions (
  document bigint NOT NULL, revision bigint NOT NULL, tag text NOT NULL, modified bigint NOT NULL,
  summary text NOT NULL, PRIMARY KEY (document, revision));
CREATE TABLE parts (
  document bigint NOT NULL, born bigint NOT NULL, died bigint NOT NULL, start double precision,
  keys bigint NOT NULL, checksum bigint NOT NULL, bytes bytea NOT NULL);
ALTER TABLE parts ALTER bytes SET STORAGE EXTERNAL;
CREATE INDEX parts_by_life ON parts (document, died, start);
CREATE TABLE changes (
  sequence bigint PRIMARY KEY, collection text NOT NULL, id text NOT NULL, revision bigint NOT NULL,
  kind text NOT NULL, tag text NOT NULL);
CREATE TABLE format (version bigint NOT NULL);
INSERT INTO format VALUES (1);
)"};

// No stored row is rewritten. `start` is renamed, and `channel` loses its default in PostgreSQL, so that a
// replica of the first release that was left running gets errors. Otherwise it would take the pages of a
// channel for a camera's own keys.
constexpr Step kFormat2{R"(
ALTER TABLE parts RENAME COLUMN start TO start_time;
ALTER TABLE parts ADD COLUMN channel TEXT NOT NULL DEFAULT '';
CREATE TABLE deleted (
  deletion INTEGER PRIMARY KEY, date INTEGER NOT NULL, expires INTEGER NOT NULL,
  key INTEGER NOT NULL, collection TEXT NOT NULL, id TEXT NOT NULL, name BLOB) STRICT;
CREATE INDEX deleted_by_id ON deleted (collection, id, deletion);
CREATE INDEX deleted_by_expiry ON deleted (expires);
)",
                        R"(
ALTER TABLE parts RENAME COLUMN start TO start_time;
ALTER TABLE parts ADD COLUMN channel text NOT NULL DEFAULT '';
ALTER TABLE parts ALTER channel DROP DEFAULT;
CREATE TABLE deleted (
  deletion bigint PRIMARY KEY, date bigint NOT NULL, expires bigint NOT NULL,
  key bigint NOT NULL, collection text NOT NULL, id text COLLATE "C" NOT NULL, name bytea);
CREATE INDEX deleted_by_id ON deleted (collection, id, deletion);
CREATE INDEX deleted_by_expiry ON deleted (expires);
)"};

// Also part of format 2. It stands apart because builds between the releases wrote format 2 without it, and
// it is added to such a database when that is opened.
constexpr Step kLinks{R"(
CREATE TABLE links (
  camera TEXT NOT NULL, collection TEXT NOT NULL, id TEXT NOT NULL, kind TEXT NOT NULL,
  PRIMARY KEY (camera, collection, id)) STRICT, WITHOUT ROWID;
CREATE INDEX links_by_referent ON links (collection, id, camera);
)",
                      R"(
CREATE TABLE links (
  camera text COLLATE "C" NOT NULL, collection text NOT NULL, id text COLLATE "C" NOT NULL, kind text NOT NULL,
  PRIMARY KEY (camera, collection, id));
CREATE INDEX links_by_referent ON links (collection, id, camera);
)"};

/// A new database goes through every step too, so it cannot differ from an upgraded one.
constexpr std::array kSteps{kFormat1, kFormat2};
static_assert(std::ssize(kSteps) == kFormat);

std::int64_t sqlite_format(Session& db) {
  const std::int64_t format = db.number("PRAGMA user_version").value_or(0);
  if (format == 0 && db.number("SELECT count(*) FROM sqlite_schema") == 0) return 0;
  if (format < 1 || db.number("PRAGMA application_id") != kApplicationId)
    throw std::runtime_error("It is not a Keyrail database.");
  return format;
}

std::int64_t postgres_format(Session& db) {
  if (db.number("SELECT count(*) FROM pg_tables WHERE schemaname = 'keyrail' AND tablename = 'format'") == 0)
    return 0;
  const std::int64_t format = db.number("SELECT max(version) FROM format").value_or(0);
  if (format < 1) throw storage_damaged("the table 'format' holds no format's number");
  return format;
}

}  // namespace

std::int64_t stored_format(Session& db) {
  const std::int64_t format = db.dialect() == Dialect::sqlite ? sqlite_format(db) : postgres_format(db);
  if (format <= kFormat) return format;
  throw std::runtime_error("A newer Keyrail wrote it, in storage format " + std::to_string(format) +
                           "; this one reads up to " + std::to_string(kFormat) + ". Upgrade Keyrail.");
}

bool has_links(Session& db) {
  return db.number(
             db.dialect() == Dialect::sqlite
                 ? "SELECT count(*) FROM sqlite_schema WHERE name = 'links'"
                 : "SELECT count(*) FROM pg_tables WHERE schemaname = 'keyrail' AND tablename = 'links'") ==
         1;
}

std::int64_t upgrade(Session& db) {
  // Read under the write lock, since several servers may start at once.
  const std::int64_t format = stored_format(db);
  if (format == kFormat && has_links(db)) return format;
  const bool is_sqlite = db.dialect() == Dialect::sqlite;
  // IF NOT EXISTS would need the right to make a schema, even where an administrator has made it already.
  if (!is_sqlite && db.number("SELECT count(*) FROM pg_namespace WHERE nspname = 'keyrail'") == 0)
    db.script("CREATE SCHEMA keyrail");
  for (const Step& step : std::span(kSteps).subspan(static_cast<std::size_t>(format)))
    db.script(is_sqlite ? step.sqlite : step.postgres);
  db.script(is_sqlite ? kLinks.sqlite : kLinks.postgres);
  if (is_sqlite) db.script("PRAGMA application_id = " + std::to_string(kApplicationId));
  db.script((is_sqlite ? "PRAGMA user_version = " : "UPDATE format SET version = ") +
            std::to_string(kFormat));
  return format;
}

void upgrade_and_commit(Session& db, const std::string& name) {
  db.begin(Mode::write);
  const std::int64_t former = upgrade(db);
  db.commit();
  if (former > 0 && former < kFormat) {
    spdlog::info("Upgraded {} from storage format {} to {}, which earlier releases cannot open", name, former,
                 kFormat);
  }
}

}  // namespace keyrail::sql
