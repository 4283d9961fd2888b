#include <algorithm>
#include <utility>

#include "store/listed_name.hpp"
#include "store/sql/tables.hpp"

namespace keyrail::tables {
namespace {

using sql::bytes;
using sql::integer;
using sql::Row;

/// How much of the column `name` a list reads.
constexpr auto kNameBytes = static_cast<std::int64_t>(kListedNameJsonBytes);

/// From the columns revision, tag, modified and summary.
Version version_from(Row row) { return {integer(row[0]), bytes(row[1]), integer(row[2]), bytes(row[3])}; }

/// From the columns id and name, and then those of a version.
Listed listed_from(Row row) {
  Listed item{.id = bytes(row[0]), .version = version_from(row.subspan(2))};
  if (!sql::is_null(row[1])) set_listed_name(item, bytes(row[1]));
  return item;
}

/// From the columns of a listed document, and then deletion, date and expires.
Deleted deleted_from(Row row) {
  return {listed_from(row), {integer(row[6]), integer(row[7]), integer(row[8])}};
}

Record read_record(sql::Session& db, const Address& address, const Found& found) {
  Record record{.version = found.version, .sequence = latest_sequence(db)};
  // As two ranges of the index, so that loading the current revision reads no part of an older one.
  db.each(
      "SELECT start_time, keys, checksum, bytes, channel FROM parts"
      " WHERE document = $1 AND died = 0 AND born <= $2"
      " UNION ALL SELECT start_time, keys, checksum, bytes, channel FROM parts"
      " WHERE document = $1 AND died > $2 AND born <= $2",
      {found.key, record.version.revision}, [&](Row row) {
        std::string part = bytes(row[3]);
        if (sql::checksum_of(part) != integer(row[2]))
          throw sql::storage_damaged("a part of " + in_quotes(address.id) + " fails its checksum");
        if (sql::is_null(row[0])) {
          record.header = std::move(part);
        } else {
          record.pages[bytes(row[4])].push_back(std::make_shared<const KeyPage>(
              KeyPage{sql::real(row[0]), static_cast<std::size_t>(integer(row[1])), std::move(part)}));
        }
      });
  for (auto& [channel, pages] : record.pages)
    std::ranges::sort(pages, {}, [](const KeyPagePtr& page) { return page->start; });
  return record;
}

/// A request may hold any bytes, but an SQL value must be printable. This returns a printable text that
/// compares with every id as `text` does.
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

std::optional<Found> find_deleted(sql::Session& db, const Address& address, std::int64_t deletion) {
  std::optional<Found> found;
  db.each(
      "SELECT revision, tag, modified, summary, document FROM revisions WHERE document ="
      " (SELECT key FROM deleted WHERE collection = $1 AND id = $2 AND deletion = $3 AND expires > $4)"
      " ORDER BY revision DESC LIMIT 1",
      {info(address.collection).plural, comparable(address.id), deletion, now_in_milliseconds()},
      [&](Row row) { found = Found{integer(row[4]), version_from(row)}; });
  return found;
}

std::optional<std::int64_t> first_expired(sql::Session& db) {
  return db.number("SELECT deletion FROM deleted WHERE expires <= $1 ORDER BY expires LIMIT 1",
                   {now_in_milliseconds()});
}

std::optional<Record> load(sql::Session& db, const Address& address, std::optional<std::int64_t> revision) {
  const std::optional<Found> found = find(db, address, revision.value_or(INT64_MAX));
  if (!found || (revision && found->version.revision != revision)) return std::nullopt;
  return read_record(db, address, *found);
}

std::optional<Record> load_deleted(sql::Session& db, const Address& address, std::int64_t deletion) {
  const std::optional<Found> found = find_deleted(db, address, deletion);
  if (!found) return std::nullopt;
  return read_record(db, address, *found);
}

std::vector<Listed> list(sql::Session& db, const ListQuery& query) {
  const std::string prefix = comparable(query.prefix);
  const std::string after = comparable(query.after);
  std::vector<Listed> items;
  db.each(
      "SELECT id, substr(name, 1, CAST($6 AS integer)), revision, tag, modified, summary FROM"
      " (SELECT key, id, name, (SELECT max(revision) FROM revisions WHERE document = key) AS newest"
      "  FROM documents WHERE collection = $1 AND id >= $2 AND id <> $3 AND id < $4"
      "  ORDER BY id LIMIT $5) AS page"
      " CROSS JOIN revisions WHERE document = key AND revision = newest ORDER BY id",
      {info(query.collection).plural, std::max(prefix, after), after, prefix + '~',
       static_cast<std::int64_t>(query.limit), kNameBytes},
      [&](Row row) { items.push_back(listed_from(row)); });
  return items;
}

std::vector<Deleted> list_deleted(sql::Session& db, const ListQuery& query) {
  const std::string prefix = comparable(query.prefix);
  const std::string after = comparable(query.after);
  std::vector<Deleted> items;
  db.each(
      "SELECT id, substr(name, 1, CAST($6 AS integer)), revision, tag, modified, summary,"
      " deletion, date, expires, earlier FROM"
      " (SELECT max(deletion) AS latest, count(*) - 1 AS earlier"
      "  FROM deleted WHERE collection = $1 AND id >= $2 AND id <> $3 AND id < $4 AND expires > $7"
      "  GROUP BY id ORDER BY id LIMIT $5) AS page"
      " CROSS JOIN deleted CROSS JOIN revisions WHERE deletion = latest AND document = key"
      " AND revision = (SELECT max(revision) FROM revisions WHERE document = key) ORDER BY id",
      {info(query.collection).plural, std::max(prefix, after), after, prefix + '~',
       static_cast<std::int64_t>(query.limit), kNameBytes, now_in_milliseconds()},
      [&](Row row) { items.emplace_back(deleted_from(row)).earlier = integer(row.back()); });
  return items;
}

std::vector<Deleted> deletions(sql::Session& db, const Address& address, std::int64_t latest,
                               std::size_t limit) {
  std::vector<Deleted> items;
  db.each(
      "SELECT id, substr(name, 1, CAST($5 AS integer)), revision, tag, modified, summary,"
      " deletion, date, expires FROM deleted CROSS JOIN revisions"
      " WHERE collection = $1 AND id = $2 AND deletion <= $3 AND expires > $6 AND document = key"
      " AND revision = (SELECT max(revision) FROM revisions WHERE document = key)"
      " ORDER BY deletion DESC LIMIT $4",
      {info(address.collection).plural, comparable(address.id), latest, static_cast<std::int64_t>(limit),
       kNameBytes, now_in_milliseconds()},
      [&](Row row) { items.push_back(deleted_from(row)); });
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
