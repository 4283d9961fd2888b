#include "store/sql/tables.hpp"

namespace keyrail::tables {
namespace {

using sql::Blob;
using sql::Session;
using sql::Value;

void remove_document(Session& db, std::int64_t key) {
  db.run("DELETE FROM parts WHERE document = $1", {key});
  db.run("DELETE FROM revisions WHERE document = $1", {key});
  db.run("DELETE FROM documents WHERE key = $1", {key});
}

void forget_old_revisions(Session& db, std::int64_t key, std::int64_t newest) {
  if (newest <= kKeptRevisions) return;
  const std::int64_t oldest = newest - kKeptRevisions + 1;
  db.run("DELETE FROM parts WHERE document = $1 AND died BETWEEN 1 AND $2", {key, oldest});
  db.run("DELETE FROM revisions WHERE document = $1 AND revision < $2", {key, oldest});
}

void retire_parts(Session& db, std::int64_t key, const Write& write) {
  const std::int64_t revision = write.version.revision;
  if (write.kind == Write::Kind::replace) {
    db.run("UPDATE parts SET died = $1 WHERE document = $2 AND died = 0", {revision, key});
    return;
  }
  for (const double start : write.dropped)
    db.run("UPDATE parts SET died = $1 WHERE document = $2 AND died = 0 AND start = $3",
           {revision, key, start});
  if (write.header)
    db.run("UPDATE parts SET died = $1 WHERE document = $2 AND died = 0 AND start IS NULL", {revision, key});
}

void add_revision(Session& db, std::int64_t key, const Write& write) {
  const Version& version = write.version;
  const auto add_part = [&](const Value& start, std::size_t keys, std::string_view bytes) {
    db.run("INSERT INTO parts VALUES ($1, $2, 0, $3, $4, $5, $6)",
           {key, version.revision, start, static_cast<std::int64_t>(keys), sql::checksum_of(bytes),
            Blob{bytes}});
  };
  db.run("INSERT INTO revisions VALUES ($1, $2, $3, $4, $5)",
         {key, version.revision, version.tag, version.modified, version.summary});
  if (write.header) {
    add_part({}, 0, *write.header);
    db.run("UPDATE documents SET name = $1 WHERE key = $2",
           {write.name ? Value(Blob{*write.name}) : Value(), key});
  }
  for (const KeyPagePtr& page : write.added) add_part(page->start, page->count, page->bytes);
}

Change apply_one(Session& db, const Write& write, std::int64_t sequence) {
  const Address& address = write.address;
  const std::string_view collection = info(address.collection).plural;
  const std::optional<Found> current = find(db, address);
  if ((current ? current->version.tag : "") != write.expected_tag) throw WriteConflict();

  Change change{sequence, address, write.version.revision, Change::Kind::updated, write.version.tag};
  if (!current) {
    change.kind = Change::Kind::created;
    // The number of the change that makes a document is never used again, so it serves as its key.
    db.run("INSERT INTO documents VALUES ($1, $2, $3, NULL)", {sequence, collection, address.id});
    add_revision(db, sequence, write);
  } else if (write.kind == Write::Kind::remove) {
    change.kind = Change::Kind::deleted;
    remove_document(db, current->key);
  } else {
    forget_old_revisions(db, current->key, change.revision);
    retire_parts(db, current->key, write);
    add_revision(db, current->key, write);
  }
  db.run("INSERT INTO changes VALUES ($1, $2, $3, $4, $5, $6)",
         {sequence, collection, address.id, change.revision, kChangeKinds.name_of(change.kind), change.tag});
  return change;
}

}  // namespace

std::vector<Change> apply(Session& db, std::span<const Write> writes) {
  // Numbers are drawn under the write lock, not from a database sequence, so no commit can land behind a
  // higher number that a follower has already passed.
  std::int64_t sequence = latest_sequence(db);
  std::vector<Change> changes;
  for (const Write& write : writes) changes.push_back(apply_one(db, write, ++sequence));
  if (sequence > kKeptChanges) db.run("DELETE FROM changes WHERE sequence <= $1", {sequence - kKeptChanges});
  return changes;
}

}  // namespace keyrail::tables
