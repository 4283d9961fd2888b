#include <algorithm>
#include <stdexcept>
#include <utility>

#include "store/sql/databases.hpp"
#include "store/sql/sqlite_session.hpp"

namespace keyrail::sql {
namespace {

/// "Krai".
constexpr std::int64_t kApplicationId = 0x4B726169;

/// Checking a larger file would make start-up grow with what is stored. Its damage is found as it is read.
constexpr std::uintmax_t kLargestChecked = std::uintmax_t{16} << 20U;

constexpr const char* kTables = R"(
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
)";

bool is_blank(SqliteSession& session) {
  return session.number("SELECT count(*) FROM sqlite_schema") == 0 &&
         session.number("PRAGMA user_version") == 0;
}

void check_origin(SqliteSession& session) {
  if (session.number("PRAGMA application_id") != kApplicationId)
    throw std::runtime_error("It is not a Keyrail database.");
  check_format(session.number("PRAGMA user_version").value_or(0));
}

void check_structure(SqliteSession& session) {
  session.each("PRAGMA quick_check(1)", {}, [](Row row) {
    std::string finding = bytes(row[0]);
    // The first line only names the database.
    if (finding != "ok") throw storage_damaged(finding.substr(finding.rfind('\n') + 1));
  });
}

class SqliteDatabase final : public Database {
 public:
  SqliteDatabase(std::filesystem::path file, Purpose purpose) : file_(std::move(file)), purpose_(purpose) {
    try {
      const auto missing =
          purpose == Purpose::copy ? SqliteSession::Missing::refuse : SqliteSession::Missing::make;
      first_ = std::make_unique<SqliteSession>(file_, missing, condition_);
      if (purpose == Purpose::copy) first_->leave_untouched();
      prepare();
    } catch (const std::exception& error) {
      if (first_) first_->leave_untouched();
      throw std::runtime_error("Cannot use " + name() + ", which was left untouched. " + error.what());
    }
  }

  [[nodiscard]] std::string name() const override { return file_.string(); }

  std::unique_ptr<Session> connect(Mode mode) override {
    auto session = std::make_unique<SqliteSession>(file_, SqliteSession::Missing::refuse, condition_);
    if (mode == Mode::write) configure_writer(*session);
    return session;
  }

  [[nodiscard]] bool is_shared() const override { return false; }
  [[nodiscard]] Condition condition() const override { return condition_; }
  bool wait_for_news(std::chrono::milliseconds /*longest*/) override { return false; }

 private:
  void prepare() {
    const bool is_new = purpose_ != Purpose::copy && is_blank(*first_);
    if (!is_new) {
      check_origin(*first_);
      if (std::filesystem::file_size(file_) <= kLargestChecked) check_structure(*first_);
      first_->script("PRAGMA shrink_memory");
    }
    if (purpose_ == Purpose::copy) return;
    configure_writer(*first_);
    if (!is_new) return;
    first_->script(std::string("BEGIN;") + kTables +
                   "PRAGMA application_id = " + std::to_string(kApplicationId) +
                   "; PRAGMA user_version = " + std::to_string(kFormat) + "; COMMIT");
  }

  void configure_writer(SqliteSession& session) const {
    if (purpose_ == Purpose::serve)
      session.script("PRAGMA journal_mode = WAL; PRAGMA journal_size_limit = 16777216");
    session.script("PRAGMA synchronous = FULL");
  }

  std::filesystem::path file_;
  Purpose purpose_;
  std::atomic<Condition> condition_ = Condition::sound;
  /// Open throughout, so that the log's index stays in place and reading needs no room on the disk.
  std::unique_ptr<SqliteSession> first_;
};

}  // namespace

DatabasePtr open_sqlite(const std::filesystem::path& file, Purpose purpose) {
  return std::make_unique<SqliteDatabase>(std::filesystem::absolute(file), purpose);
}

}  // namespace keyrail::sql
