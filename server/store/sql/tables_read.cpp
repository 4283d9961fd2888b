#include <algorithm>
#include <utility>

#include "store/sql/tables.hpp"

namespace keyrail::tables {
namespace {

using sql::bytes;
using sql::integer;
using sql::Row;

/// From the columns revision, tag, modified and summary.
Version version_from(Row row) { return {integer(row[0]), bytes(row[1]), integer(row[2]), bytes(row[3])}; }

/// A text that sorts among ids just as `text` does, but is printable, as an SQL value must be.
std::string comparable(std::string_view text) {
  const auto* odd = std::ranges::find_if(text, [](unsigned char c) { return c < ' ' || c > '~'; });
  if (odd == text.end()) return std::string(text);
  // Every character of an id sorts after ' ' and before '~'.
  return std::string(text.begin(), odd) + (static_cast<unsigned char>(*odd) < ' ' ? ' ' : '~');
}

Change change_from(Row row) {
  const std::optional<Collection> collection = collection_named(bytes(row[1]));
  const std::optional<Change::Kind> kind = kChangeKinds.find(bytes(row[4]));
  if (!collection || !kind) throw sql::storage_damaged("the change log has an entry of no known kind");
  return {integer(row[0]), {*collection, bytes(row[2])}, integer(row[3]), *kind, bytes(row[5])};
}

}  // namespace

std::optional<Found> find(sql::Session& db, const Address& address, std::int64_t latest) {
  std::optional<Found> found;
  db.each(
      "SELECT revision, tag, modified, summary, document FROM revisions"
      " WHERE document = (SELECT key FROM documents WHERE collection = $1 AND id = $2) AND revision <= $3"
      " ORDER BY revision DESC LIMIT 1",
      {info(address.collection).plural, comparable(address.id), latest},
      [&](Row row) { found = Found{integer(row[4]), version_from(row)}; });
  return found;
}

std::optional<Record> load(sql::Session& db, const Address& address, std::optional<std::int64_t> revision) {
  std::optional<Found> found = find(db, address, revision.value_or(INT64_MAX));
  if (!found || (revision && found->version.revision != revision)) return std::nullopt;
  Record record{.version = std::move(found->version), .sequence = latest_sequence(db)};
  // Two ranges of the index, so that reading the present does not walk through the past.
  db.each(
      "SELECT start, keys, checksum, bytes FROM parts WHERE document = $1 AND died = 0 AND born <= $2"
      " UNION ALL"
      " SELECT start, keys, checksum, bytes FROM parts WHERE document = $1 AND died > $2 AND born <= $2",
      {found->key, record.version.revision}, [&](Row row) {
        std::string part = bytes(row[3]);
        if (sql::checksum_of(part) != integer(row[2]))
          throw sql::storage_damaged("a part of " + in_quotes(address.id) + " fails its checksum");
        if (sql::is_null(row[0])) {
          record.header = std::move(part);
        } else {
          record.pages.push_back(std::make_shared<const KeyPage>(
              KeyPage{sql::real(row[0]), static_cast<std::size_t>(integer(row[1])), std::move(part)}));
        }
      });
  std::ranges::sort(record.pages, {}, [](const KeyPagePtr& page) { return page->start; });
  return record;
}

std::vector<Listed> list(sql::Session& db, const ListQuery& query) {
  const std::string prefix = comparable(query.prefix);
  const std::string after = comparable(query.after);
  std::vector<Listed> items;
  db.each(
      "SELECT id, name, revision, tag, modified, summary FROM"
      " (SELECT key, id, name, (SELECT max(revision) FROM revisions WHERE document = key) AS newest"
      "  FROM documents WHERE collection = $1 AND id >= $2 AND id <> $3 AND id < $4"
      "  ORDER BY id LIMIT $5) AS page"
      " CROSS JOIN revisions WHERE document = key AND revision = newest ORDER BY id",
      {info(query.collection).plural, std::max(prefix, after), after, prefix + '~',
       static_cast<std::int64_t>(query.limit)},
      [&](Row row) {
        items.push_back({bytes(row[0]), sql::is_null(row[1]) ? std::nullopt : std::optional(bytes(row[1])),
                         version_from(row.subspan(2))});
      });
  return items;
}

std::vector<Head> heads(sql::Session& db, const Selection& selection) {
  std::vector<Head> result;
  for (const Address& address : selection.addresses) {
    std::optional<Found> found = find(db, address);
    result.push_back({address, found ? std::optional(std::move(found->version)) : std::nullopt});
  }
  for (const ListQuery& query : selection.lists) {
    for (Listed& item : list(db, query))
      result.push_back({{query.collection, std::move(item.id)}, std::move(item.version)});
  }
  return result;
}

std::vector<Version> revisions(sql::Session& db, const Address& address) {
  std::vector<Version> versions;
  db.each(
      "SELECT revision, tag, modified, summary FROM revisions"
      " WHERE document = (SELECT key FROM documents WHERE collection = $1 AND id = $2)"
      " ORDER BY revision DESC",
      {info(address.collection).plural, comparable(address.id)},
      [&](Row row) { versions.push_back(version_from(row)); });
  return versions;
}

std::vector<Change> changes_after(sql::Session& db, std::int64_t sequence, std::size_t limit) {
  std::vector<Change> changes;
  db.each(
      "SELECT sequence, collection, id, revision, kind, tag FROM changes WHERE sequence > $1"
      " ORDER BY sequence LIMIT $2",
      {sequence, static_cast<std::int64_t>(limit)}, [&](Row row) { changes.push_back(change_from(row)); });
  return changes;
}

std::int64_t latest_sequence(sql::Session& db) {
  return db.number("SELECT max(sequence) FROM changes").value_or(0);
}

}  // namespace keyrail::tables
