#pragma once

// Reading and writing the tables of docs/storage.md, within a transaction that the caller holds.

#include "store/sql/sql.hpp"

namespace keyrail::tables {

// tables_read.cpp. Backend describes these functions.
std::optional<Record> load(sql::Session& db, const Address& address, std::optional<std::int64_t> revision);
std::vector<Head> heads(sql::Session& db, const Selection& selection);
std::vector<Listed> list(sql::Session& db, const ListQuery& query);
std::vector<Version> revisions(sql::Session& db, const Address& address);
std::vector<Deleted> list_deleted(sql::Session& db, const ListQuery& query);
std::vector<Deleted> deletions(sql::Session& db, const Address& address, std::int64_t latest,
                               std::size_t limit);
std::optional<Record> load_deleted(sql::Session& db, const Address& address, std::int64_t deletion);
std::vector<Change> changes_after(sql::Session& db, std::int64_t sequence, std::size_t limit);
std::int64_t latest_sequence(sql::Session& db);

/// One revision of a document, and the key by which other tables refer to the document.
struct Found {
  std::int64_t key = 0;
  Version version;
};

/// The newest revision up to `latest`.
std::optional<Found> find(sql::Session& db, const Address& address, std::int64_t latest = INT64_MAX);
/// The last revision of a deleted document, unless that has expired.
std::optional<Found> find_deleted(sql::Session& db, const Address& address, std::int64_t deletion);
/// The number of the deletion that expired first, if any has.
std::optional<std::int64_t> first_expired(sql::Session& db);

// tables_links.cpp.
State state(sql::Session& db, const Selection& selection);
/// Checks a write against the links, and then records its own. Throws a Problem.
void update_links(sql::Session& db, const Write& write, Change::Kind change);
/// The cameras that depend on the updated documents, however indirectly, and are not among the changes.
std::vector<Address> dependants_of(sql::Session& db, std::span<const Change> changes);

// tables_write.cpp.
std::vector<Change> apply(sql::Session& db, std::span<const Write> writes);
/// Erases at least one expired document, if there is any, and more while that is quick.
void erase_expired(sql::Session& db);

}  // namespace keyrail::tables
