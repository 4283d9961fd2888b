#include "store/sqlite_backend.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "store/sqlite_schema.hpp"

namespace keyrail {
namespace {

using sqlite::Connection;
using sqlite::Rows;
using sqlite::Transaction;

/// Reads revision, tag, modified and summary from the columns that start at `first`.
Version version_from(const Rows& rows, int first) {
  return {rows.integer(first), rows.bytes(first + 1), rows.integer(first + 2), rows.bytes(first + 3)};
}

std::optional<std::int64_t> key_of(Connection& db, const Address& address) {
  return db.integer("SELECT key FROM documents WHERE collection = ? AND id = ?",
                    info(address.collection).plural, address.id);
}

/// The newest revision up to `latest`.
std::optional<Version> version_of(Connection& db, std::optional<std::int64_t> key,
                                  std::int64_t latest = INT64_MAX) {
  if (!key) return std::nullopt;
  Rows rows = db.query(
      "SELECT revision, tag, modified, summary FROM revisions WHERE document = ? AND revision <= ? ORDER BY "
      "revision DESC LIMIT 1",
      *key, latest);
  return rows.next() ? std::optional(version_from(rows, 0)) : std::nullopt;
}

std::vector<Listed> list_in(Connection& db, const ListQuery& query) {
  // Every character of an id sorts before '~'.
  const std::string past = query.prefix + '~';
  Rows rows = db.query(
      "SELECT id, name, revision, tag, modified, summary FROM documents JOIN revisions ON document = key"
      " AND revision = (SELECT max(revision) FROM revisions WHERE document = key)"
      " WHERE collection = ? AND id >= ? AND id <> ? AND id < ? ORDER BY id LIMIT ?",
      info(query.collection).plural, std::max(query.prefix, query.after), query.after, past,
      static_cast<std::int64_t>(query.limit));
  std::vector<Listed> items;
  while (rows.next()) {
    items.push_back({rows.bytes(0), rows.is_null(1) ? std::nullopt : std::optional(rows.bytes(1)),
                     version_from(rows, 2)});
  }
  return items;
}

void remove_document(Connection& db, std::int64_t key) {
  db.run("DELETE FROM parts WHERE document = ?", key);
  db.run("DELETE FROM revisions WHERE document = ?", key);
  db.run("DELETE FROM documents WHERE key = ?", key);
}

void add_revision(Connection& db, std::int64_t key, const Write& write) {
  const Version& version = write.version;
  const std::int64_t revision = version.revision;
  db.run("DELETE FROM parts WHERE document = ? AND died BETWEEN 1 AND ?", key, revision - kKeptRevisions + 1);
  db.run("DELETE FROM revisions WHERE document = ? AND revision <= ?", key, revision - kKeptRevisions);
  db.run("INSERT INTO revisions VALUES (?, ?, ?, ?, ?)", key, revision, version.tag, version.modified,
         version.summary);

  if (write.kind == Write::Kind::replace)
    db.run("UPDATE parts SET died = ? WHERE document = ? AND died = 0", revision, key);
  for (const double start : write.dropped) {
    db.run("UPDATE parts SET died = ? WHERE document = ? AND died = 0 AND start = ?", revision, key, start);
  }
  if (write.header) {
    db.run("UPDATE parts SET died = ? WHERE document = ? AND died = 0 AND start IS NULL", revision, key);
    db.run("INSERT INTO parts VALUES (?, ?, 0, NULL, 0, ?)", key, revision, sqlite::Blob{*write.header});
    db.run("UPDATE documents SET name = ? WHERE key = ?", write.name, key);
  }
  for (const KeyPagePtr& page : write.added) {
    db.run("INSERT INTO parts VALUES (?, ?, 0, ?, ?, ?)", key, revision, page->start,
           static_cast<std::int64_t>(page->count), sqlite::Blob{page->bytes});
  }
}

Change apply(Connection& db, const Write& write) {
  const std::string_view collection = info(write.address.collection).plural;
  std::optional<std::int64_t> key = key_of(db, write.address);
  if (version_of(db, key).value_or(Version{}).tag != write.expected_tag) throw WriteConflict();

  Change change{0, write.address, write.version.revision,
                key ? Change::Kind::updated : Change::Kind::created};
  if (!key) {
    db.run("INSERT INTO documents (collection, id) VALUES (?, ?)", collection, write.address.id);
    key = db.inserted_row();
  }
  if (write.kind == Write::Kind::remove) {
    change.kind = Change::Kind::deleted;
    remove_document(db, *key);
  } else {
    add_revision(db, *key, write);
  }
  db.run("INSERT INTO changes VALUES (NULL, ?, ?, ?, ?)", collection, write.address.id, change.revision,
         kChangeKinds.name_of(change.kind));
  change.sequence = db.inserted_row();
  return change;
}

/// One connection writes. Reads borrow others, and in WAL mode never wait for it.
class SqliteBackend final : public Backend {
 public:
  explicit SqliteBackend(std::filesystem::path file)
      : file_(std::move(file)), writer_(sqlite::open_for_writing(file_)) {}

  std::optional<Record> load(const Address& address, std::optional<std::int64_t> revision) override {
    return read([&](Connection& db) -> std::optional<Record> {
      const std::optional<std::int64_t> key = key_of(db, address);
      std::optional<Version> version = version_of(db, key, revision.value_or(INT64_MAX));
      if (!version || version->revision != revision.value_or(version->revision)) return std::nullopt;
      Record record{std::move(*version)};
      Rows rows = db.query(
          "SELECT start, keys, bytes FROM parts WHERE document = ?1 AND (died = 0 OR died > ?2) AND born <= "
          "?2",
          *key, record.version.revision);
      while (rows.next()) {
        if (rows.is_null(0)) {
          record.header = rows.bytes(2);
        } else {
          record.pages.push_back(std::make_shared<const KeyPage>(
              KeyPage{rows.real(0), static_cast<std::size_t>(rows.integer(1)), rows.bytes(2)}));
        }
      }
      std::ranges::sort(record.pages, {}, [](const KeyPagePtr& page) { return page->start; });
      return record;
    });
  }

  std::vector<Head> heads(const Selection& selection) override {
    return read([&](Connection& db) {
      std::vector<Head> found;
      for (const Address& address : selection.addresses)
        found.push_back({address, version_of(db, key_of(db, address))});
      for (const ListQuery& query : selection.lists) {
        for (Listed& item : list_in(db, query))
          found.push_back({{query.collection, std::move(item.id)}, std::move(item.version)});
      }
      return found;
    });
  }

  std::vector<Listed> list(const ListQuery& query) override {
    return read([&](Connection& db) { return list_in(db, query); });
  }

  std::vector<Version> revisions(const Address& address) override {
    return read([&](Connection& db) {
      Rows rows = db.query(
          "SELECT revision, tag, modified, summary FROM revisions WHERE document = ? ORDER BY revision DESC",
          key_of(db, address).value_or(0));
      std::vector<Version> versions;
      while (rows.next()) versions.push_back(version_from(rows, 0));
      return versions;
    });
  }

  std::vector<Change> commit(std::span<const Write> writes) override {
    const std::scoped_lock lock(writer_mutex_);
    Transaction transaction(*writer_, Transaction::Mode::write);
    std::vector<Change> changes;
    for (const Write& write : writes) changes.push_back(apply(*writer_, write));
    if (!changes.empty())
      writer_->run("DELETE FROM changes WHERE sequence <= ?", changes.back().sequence - kKeptChanges);
    transaction.commit();
    return changes;
  }

  std::vector<Change> changes_after(std::int64_t sequence, std::size_t limit) override {
    return read([&](Connection& db) {
      Rows rows = db.query(
          "SELECT sequence, collection, id, revision, kind FROM changes WHERE sequence > ? ORDER BY sequence "
          "LIMIT ?",
          sequence, static_cast<std::int64_t>(limit));
      std::vector<Change> changes;
      while (rows.next()) {
        changes.push_back({rows.integer(0),
                           {collection_named(rows.bytes(1)).value(), rows.bytes(2)},
                           rows.integer(3),
                           kChangeKinds.find(rows.bytes(4)).value()});
      }
      return changes;
    });
  }

  std::int64_t latest_sequence() override {
    return read([](Connection& db) { return db.integer("SELECT max(sequence) FROM changes").value_or(0); });
  }

 private:
  /// Runs `work` in one read transaction.
  template <class Work>
  std::invoke_result_t<Work, Connection&> read(const Work& work) {
    std::unique_ptr<Connection> db = borrow_reader();
    auto result = [&] {
      const Transaction transaction(*db, Transaction::Mode::read);
      return work(*db);
    }();
    const std::scoped_lock lock(readers_mutex_);
    readers_.push_back(std::move(db));
    return result;
  }

  std::unique_ptr<Connection> borrow_reader() {
    const std::scoped_lock lock(readers_mutex_);
    if (readers_.empty()) return std::make_unique<Connection>(file_);
    std::unique_ptr<Connection> db = std::move(readers_.back());
    readers_.pop_back();
    return db;
  }

  std::filesystem::path file_;
  std::mutex writer_mutex_;
  std::unique_ptr<Connection> writer_;
  std::mutex readers_mutex_;
  std::vector<std::unique_ptr<Connection>> readers_;
};

}  // namespace

std::unique_ptr<Backend> open_sqlite(const std::filesystem::path& folder) {
  return std::make_unique<SqliteBackend>(folder / "keyrail.db");
}

}  // namespace keyrail
