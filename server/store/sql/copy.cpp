#include "store/sql/copy.hpp"

#include <algorithm>
#include <stdexcept>

#include "store/random_hex.hpp"
#include "store/sql/tables.hpp"

namespace keyrail {
namespace {

using sql::Row;
using sql::Session;

std::int64_t copy_rows(Session& from, const char* select, Session& to, const char* insert,
                       void (*check)(Row) = nullptr) {
  std::int64_t count = 0;
  from.each(select, {}, [&](Row row) {
    if (check != nullptr) check(row);
    to.execute(insert, row, {});
    ++count;
  });
  return count;
}

/// For a whole row of `parts`.
void check_part(Row row) {
  if (sql::checksum_of(sql::bytes(row[6])) != sql::integer(row[5]))
    throw sql::storage_damaged("a part of document number " + std::to_string(sql::integer(row[0])) +
                               " fails its checksum");
}

/// The copy's log starts far past any number that a client or a replica can have seen, in either database or
/// in a lost one, so that none of them takes it for the log that it was following.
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
  if (if_not_empty == IfNotEmpty::refuse && to->number("SELECT min(key) FROM documents")) {
    throw std::runtime_error(
        target.name() +
        " holds documents already. Add --replace to discard them, or restore to another place.");
  }
  for (const char* statement : {"DELETE FROM parts", "DELETE FROM revisions", "DELETE FROM documents"})
    to->run(statement);
  start_log(*from, *to);

  Copied copied;
  copied.documents = copy_rows(*from, "SELECT key, collection, id, name FROM documents", *to,
                               "INSERT INTO documents VALUES ($1, $2, $3, $4)");
  copied.revisions = copy_rows(*from, "SELECT document, revision, tag, modified, summary FROM revisions", *to,
                               "INSERT INTO revisions VALUES ($1, $2, $3, $4, $5)");
  copy_rows(*from, "SELECT document, born, died, start, keys, checksum, bytes FROM parts", *to,
            "INSERT INTO parts VALUES ($1, $2, $3, $4, $5, $6, $7)", check_part);
  to->commit();
  return copied;
}

}  // namespace keyrail
