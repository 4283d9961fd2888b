#include "store/sql/copy.hpp"

#include <algorithm>
#include <stdexcept>

#include "store/random_hex.hpp"
#include "store/sql/schema.hpp"
#include "store/sql/tables.hpp"

namespace keyrail {
namespace {

using sql::Row;
using sql::Session;

std::int64_t copy_rows(Session& from, const char* select, Session& to, const char* insert) {
  std::int64_t count = 0;
  from.each(select, {}, [&](Row row) {
    to.execute(insert, row, {});
    ++count;
  });
  return count;
}

/// For a message: the path of the document with this key.
std::string describe_document(Session& db, std::int64_t key) {
  std::string description = "a deleted document";
  db.each("SELECT collection, id FROM documents WHERE key = $1", {key},
          [&](Row row) { description = sql::bytes(row[0]) + '/' + sql::bytes(row[1]); });
  if (sql::stored_format(db) == 1) return description;
  db.each("SELECT collection, id FROM deleted WHERE key = $1", {key},
          [&](Row row) { description = "the deleted " + sql::bytes(row[0]) + '/' + sql::bytes(row[1]); });
  return description;
}

void copy_parts(Session& from, std::int64_t format, Session& to) {
  std::optional<std::int64_t> damaged;
  from.each(format == 1
                ? "SELECT document, born, died, start, keys, checksum, bytes, '' FROM parts"
                : "SELECT document, born, died, start_time, keys, checksum, bytes, channel FROM parts",
            {}, [&](Row row) {
              if (sql::checksum_of(sql::bytes(row[6])) != sql::integer(row[5]))
                damaged = sql::integer(row[0]);
              if (!damaged) to.execute("INSERT INTO parts VALUES ($1, $2, $3, $4, $5, $6, $7, $8)", row, {});
            });
  if (damaged)
    throw sql::storage_damaged("a part of " + describe_document(from, *damaged) + " fails its checksum");
}

void check_empty(Session& db, const std::string& name) {
  const std::string cure = " Add --replace to discard them, or restore to another place.";
  if (db.number("SELECT min(key) FROM documents"))
    throw std::runtime_error(name + " holds documents already." + cure);
  if (db.number("SELECT min(key) FROM deleted WHERE expires > $1", {now_in_milliseconds()}))
    throw std::runtime_error(name + " holds deleted documents that can still be restored." + cure);
}

/// Starts the copy's change log far beyond any number that a client or a replica can have seen, in either
/// database or in a lost one. Each of them then finds a gap, and reloads what it holds.
void start_log(Session& from, Session& to) {
  constexpr std::size_t kTagBytes = 10;
  const auto now = std::chrono::duration_cast<std::chrono::microseconds>(
      std::chrono::system_clock::now().time_since_epoch());
  const std::int64_t past_both =
      std::max(tables::latest_sequence(from), tables::latest_sequence(to)) + kKeptChanges;
  to.run("DELETE FROM changes");
  to.run("INSERT INTO changes VALUES ($1, 'tracks', '', 0, 'updated', $2)",
         {std::max<std::int64_t>(past_both, now.count()), random_hex(kTagBytes)});
}

}  // namespace

Copied copy_database(sql::Database& source, sql::Database& target, IfNotEmpty if_not_empty) {
  const std::unique_ptr<Session> from = source.connect(sql::Mode::read);
  const std::unique_ptr<Session> to = target.connect(sql::Mode::write);
  from->begin(sql::Mode::read);
  to->begin(sql::Mode::write);
  const std::int64_t format = sql::stored_format(*from);
  sql::upgrade(*to);
  if (if_not_empty == IfNotEmpty::refuse) check_empty(*to, target.name());
  to->script(
      "DELETE FROM parts; DELETE FROM revisions; DELETE FROM documents; DELETE FROM deleted; DELETE FROM "
      "links");
  start_log(*from, *to);

  Copied copied;
  copied.documents = copy_rows(*from, "SELECT key, collection, id, name FROM documents", *to,
                               "INSERT INTO documents VALUES ($1, $2, $3, $4)");
  copied.revisions = copy_rows(*from, "SELECT document, revision, tag, modified, summary FROM revisions", *to,
                               "INSERT INTO revisions VALUES ($1, $2, $3, $4, $5)");
  if (format > 1) {
    copied.deleted =
        copy_rows(*from, "SELECT deletion, date, expires, key, collection, id, name FROM deleted", *to,
                  "INSERT INTO deleted VALUES ($1, $2, $3, $4, $5, $6, $7)");
  }
  if (sql::has_links(*from))
    copy_rows(*from, "SELECT camera, collection, id, kind FROM links", *to,
              "INSERT INTO links VALUES ($1, $2, $3, $4)");
  copy_parts(*from, format, *to);
  to->commit();
  return copied;
}

}  // namespace keyrail
