#include <utility>

#include "store/sql/tables.hpp"

namespace keyrail::tables {
namespace {

using sql::Blob;
using sql::Session;
using sql::Value;

void erase_history(Session& db, std::int64_t key) {
  db.run("DELETE FROM parts WHERE document = $1", {key});
  db.run("DELETE FROM revisions WHERE document = $1", {key});
}

void forget_old_revisions(Session& db, std::int64_t key, std::int64_t newest) {
  if (newest <= kKeptRevisions) return;
  const std::int64_t oldest = newest - kKeptRevisions + 1;
  db.run("DELETE FROM parts WHERE document = $1 AND died BETWEEN 1 AND $2", {key, oldest});
  db.run("DELETE FROM revisions WHERE document = $1 AND revision < $2", {key, oldest});
}

/// Marks the parts that the new revision no longer has.
void retire_parts(Session& db, std::int64_t key, const Write& write) {
  const std::int64_t revision = write.version.revision;
  if (write.kind == Write::Kind::replace) {
    db.run("UPDATE parts SET died = $1 WHERE document = $2 AND died = 0", {revision, key});
    return;
  }
  for (const PageChanges& changes : write.pages) {
    for (const double start : changes.dropped) {
      db.run(
          "UPDATE parts SET died = $1 WHERE document = $2 AND died = 0 AND start_time = $3 AND channel = $4",
          {revision, key, start, changes.channel});
    }
  }
  if (write.header) {
    db.run("UPDATE parts SET died = $1 WHERE document = $2 AND died = 0 AND start_time IS NULL",
           {revision, key});
  }
}

void add_revision(Session& db, std::int64_t key, const Write& write) {
  const Version& version = write.version;
  const auto add_part = [&](std::string_view channel, const Value& start, std::size_t keys,
                            std::string_view bytes) {
    db.run("INSERT INTO parts VALUES ($1, $2, 0, $3, $4, $5, $6, $7)",
           {key, version.revision, start, static_cast<std::int64_t>(keys), sql::checksum_of(bytes),
            Blob{bytes}, channel});
  };
  db.run("INSERT INTO revisions VALUES ($1, $2, $3, $4, $5)",
         {key, version.revision, version.tag, version.modified, version.summary});
  if (write.header) {
    add_part("", {}, 0, *write.header);
    db.run("UPDATE documents SET name = $1 WHERE key = $2",
           {write.name ? Value(Blob{*write.name}) : Value(), key});
  }
  for (const PageChanges& changes : write.pages) {
    for (const KeyPagePtr& page : changes.added)
      add_part(changes.channel, page->start, page->count, page->bytes);
  }
}

void create(Session& db, const Write& write, std::int64_t sequence) {
  // The number of the change that makes a document is never used again, so it serves as its key.
  db.run("INSERT INTO documents VALUES ($1, $2, $3, NULL)",
         {sequence, info(write.address.collection).plural, write.address.id});
  add_revision(db, sequence, write);
}

void update(Session& db, std::int64_t key, const Write& write) {
  forget_old_revisions(db, key, write.version.revision);
  retire_parts(db, key, write);
  add_revision(db, key, write);
}

/// Only the document's own row moves. Its revisions and parts stay where they are.
void remove(Session& db, std::int64_t key, const Deletion& deletion) {
  if (deletion.expires > deletion.date) {
    db.run("INSERT INTO deleted SELECT $1, $2, $3, key, collection, id, name FROM documents WHERE key = $4",
           {deletion.number, deletion.date, deletion.expires, key});
  } else {
    erase_history(db, key);
  }
  db.run("DELETE FROM documents WHERE key = $1", {key});
}

void undelete(Session& db, const Write& write) {
  const std::optional<Found> found = find_deleted(db, write.address, write.deletion.number);
  if (!found) throw WriteConflict();
  db.run("INSERT INTO documents SELECT key, collection, id, name FROM deleted WHERE deletion = $1",
         {write.deletion.number});
  db.run("DELETE FROM deleted WHERE deletion = $1", {write.deletion.number});
  db.run("UPDATE revisions SET tag = $1 WHERE document = $2 AND revision = $3",
         {write.version.tag, found->key, found->version.revision});
}

void purge(Session& db, const std::optional<Found>& current, const Write& write) {
  if (current) {
    erase_history(db, current->key);
    db.run("DELETE FROM documents WHERE key = $1", {current->key});
  } else {
    const std::vector<Deleted> latest = deletions(db, write.address, INT64_MAX, 1);
    if (latest.empty() || latest.front().deletion.number != write.deletion.number) throw WriteConflict();
  }
  for (const char* statement :
       {"DELETE FROM parts WHERE document IN (SELECT key FROM deleted WHERE collection = $1 AND id = $2)",
        "DELETE FROM revisions WHERE document IN (SELECT key FROM deleted WHERE collection = $1 AND id = $2)",
        "DELETE FROM deleted WHERE collection = $1 AND id = $2"}) {
    db.run(statement, {info(write.address.collection).plural, write.address.id});
  }
}

/// Returns the kind of entry that the write needs in the change log, if any. `sequence` will be its number.
std::optional<Change::Kind> apply_one(Session& db, const Write& write, std::int64_t sequence) {
  const std::optional<Found> current = find(db, write.address);
  if ((current ? current->version.tag : "") != write.expected_tag) throw WriteConflict();
  switch (write.kind) {
    case Write::Kind::remove:
      remove(db, current.value().key, {sequence, write.deletion.date, write.deletion.expires});
      return Change::Kind::deleted;
    case Write::Kind::purge:
      purge(db, current, write);
      return current ? std::optional(Change::Kind::deleted) : std::nullopt;
    case Write::Kind::undelete:
      undelete(db, write);
      return Change::Kind::created;
    case Write::Kind::replace:
    case Write::Kind::patch:
      break;
  }
  if (!current) {
    create(db, write, sequence);
    return Change::Kind::created;
  }
  update(db, current->key, write);
  return Change::Kind::updated;
}

}  // namespace

std::vector<Change> apply(Session& db, std::span<const Write> writes) {
  // Numbers are taken under the write lock. With a database sequence, a commit could appear after one with a
  // higher number, and a server that had already read that far would miss it.
  std::int64_t sequence = latest_sequence(db);
  std::vector<Change> changes;
  const auto log = [&](const Address& address, const Version& version, Change::Kind kind) {
    changes.push_back({++sequence, address, version.revision, kind, version.tag});
    db.run("INSERT INTO changes VALUES ($1, $2, $3, $4, $5, $6)",
           {sequence, info(address.collection).plural, address.id, version.revision,
            kChangeKinds.name_of(kind), version.tag});
  };
  for (const Write& write : writes) {
    const std::optional<Change::Kind> kind = apply_one(db, write, sequence + 1);
    if (!kind) continue;
    update_links(db, write, *kind);
    log(write.address, write.version, *kind);
  }
  for (const Address& dependant : dependants_of(db, changes)) {
    if (const std::optional<Found> found = find(db, dependant))
      log(dependant, found->version, Change::Kind::updated);
  }
  if (sequence > kKeptChanges) db.run("DELETE FROM changes WHERE sequence <= $1", {sequence - kKeptChanges});
  return changes;
}

void erase_expired(Session& db) {
  // Other writes wait for this transaction, so it stops early when the documents are large.
  constexpr std::chrono::milliseconds kTimeSlice{20};
  const auto end = std::chrono::steady_clock::now() + kTimeSlice;
  while (const std::optional<std::int64_t> deletion = first_expired(db)) {
    erase_history(db, db.number("SELECT key FROM deleted WHERE deletion = $1", {*deletion}).value());
    db.run("DELETE FROM deleted WHERE deletion = $1", {*deletion});
    if (std::chrono::steady_clock::now() >= end) return;
  }
}

}  // namespace keyrail::tables
