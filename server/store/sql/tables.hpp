#pragma once

// Reading and writing the tables of docs/storage.md, within a transaction that the caller holds.

#include "store/sql/sql.hpp"

namespace keyrail::tables {

// tables_read.cpp. Backend describes these.
std::optional<Record> load(sql::Session& db, const Address& address, std::optional<std::int64_t> revision);
std::vector<Head> heads(sql::Session& db, const Selection& selection);
std::vector<Listed> list(sql::Session& db, const ListQuery& query);
std::vector<Version> revisions(sql::Session& db, const Address& address);
std::vector<Change> changes_after(sql::Session& db, std::int64_t sequence, std::size_t limit);
std::int64_t latest_sequence(sql::Session& db);

/// One revision of a document, and the number that the document's rows go by.
struct Found {
  std::int64_t key = 0;
  Version version;
};

/// The newest revision up to `latest`.
std::optional<Found> find(sql::Session& db, const Address& address, std::int64_t latest = INT64_MAX);

// tables_write.cpp.
std::vector<Change> apply(sql::Session& db, std::span<const Write> writes);

}  // namespace keyrail::tables
