#include <spdlog/spdlog.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "store/file_system.hpp"
#include "store/sql/databases.hpp"
#include "store/sql/schema.hpp"
#include "store/sql/sqlite_session.hpp"

namespace keyrail::sql {
namespace {

/// Checking a larger file would make start-up slow. Damage in such a file is found when it is read.
constexpr std::uintmax_t kLargestChecked = std::uintmax_t{16} << 20U;

void check_structure(SqliteSession& session) {
  session.each("PRAGMA quick_check(1)", {}, [](Row row) {
    std::string finding = bytes(row[0]);
    // The first line only names the database.
    if (finding != "ok") throw storage_damaged(finding.substr(finding.rfind('\n') + 1));
  });
}

/// SQLite reports no error for a setting that it cannot apply, so each is read back.
void apply_setting(SqliteSession& session, const char* query, const std::string& value) {
  session.script(query + (" = " + value));
  std::string actual = "unset";
  session.each(query, {}, [&](Row row) {
    actual = std::holds_alternative<std::int64_t>(row[0]) ? std::to_string(integer(row[0])) : bytes(row[0]);
  });
  if (actual == value) return;
  throw Problem(500, "storage_failed",
                std::string("SQLite did not apply ") + query + " = " + value + ", which is still " + actual +
                    ". Put the data folder on a local disk, or use PostgreSQL.");
}

void warn_of_network_share(const std::filesystem::path& file) {
  if (const std::optional<std::string_view> kind = network_file_system(file)) {
    spdlog::warn(
        "{} seems to be on a network share ({}). SQLite's write-ahead log is not safe there, and the data "
        "can be damaged. Use a local disk or a Docker volume for --data, or PostgreSQL with --database.",
        file.string(), *kind);
  }
}

class SqliteDatabase final : public Database {
 public:
  SqliteDatabase(std::filesystem::path file, Purpose purpose) : file_(std::move(file)), purpose_(purpose) {
    try {
      if (purpose == Purpose::copy) {
        open_to_read();
      } else {
        open_to_write();
      }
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
  bool wait_for_commit(std::chrono::milliseconds /*longest*/) override { return false; }

 private:
  void open_to_read() {
    first_ = std::make_unique<SqliteSession>(file_, SqliteSession::Missing::refuse, condition_);
    first_->leave_untouched();
    if (checked_format() == 0) throw std::runtime_error("It is not a Keyrail database.");
  }

  void open_to_write() {
    // SQLite would make the file readable by everyone. If this fails, SQLite finds it or reports the cause.
    create_private_file(file_);
    if (purpose_ == Purpose::serve) warn_of_network_share(file_);
    first_ = std::make_unique<SqliteSession>(file_, SqliteSession::Missing::make, condition_);
    const std::int64_t format = checked_format();
    // The first release left these open to everyone. SQLite gives new ones the database's own permissions.
    const std::string real_file = std::filesystem::canonical(file_).string();
    for (const char* suffix : {"", "-wal", "-shm"}) make_private(real_file + suffix);
    configure_writer(*first_);
    if (needs_upgrade(*first_, format, purpose_)) upgrade_and_commit(*first_, name());
  }

  std::int64_t checked_format() {
    const std::int64_t format = stored_format(*first_);
    if (format > 0 && std::filesystem::file_size(file_) <= kLargestChecked) check_structure(*first_);
    first_->script("PRAGMA shrink_memory");
    return format;
  }

  void configure_writer(SqliteSession& session) const {
    if (purpose_ == Purpose::serve || purpose_ == Purpose::restore) {
      apply_setting(session, "PRAGMA journal_mode", "wal");
      apply_setting(session, "PRAGMA journal_size_limit", "16777216");
    }
    apply_setting(session, "PRAGMA synchronous", "2");  // FULL
  }

  std::filesystem::path file_;
  Purpose purpose_;
  std::atomic<Condition> condition_ = Condition::sound;
  /// Kept open so that SQLite keeps its -shm file. Reading then needs no free space on the disk.
  std::unique_ptr<SqliteSession> first_;
};

}  // namespace

DatabasePtr open_sqlite(const std::filesystem::path& file, Purpose purpose) {
  return std::make_unique<SqliteDatabase>(std::filesystem::absolute(file), purpose);
}

}  // namespace keyrail::sql
