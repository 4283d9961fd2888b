#include "store/sqlite.hpp"

#include <sqlite3.h>

#include <utility>

#include "document/problem.hpp"

namespace keyrail::sqlite {
namespace {

[[noreturn]] void fail(sqlite3* handle) {
  const std::string cause = sqlite3_errmsg(handle);
  switch (sqlite3_errcode(handle)) {
    case SQLITE_FULL:
      throw Problem(
          507, "storage_full",
          "The disk that holds the data folder is full. Nothing was changed; free some space and try again.");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      throw Problem(500, "storage_damaged",
                    "The database is damaged (" + cause + "). Restore it from a backup.");
    default:
      throw Problem(500, "storage_failed", "The database failed: " + cause + ".");
  }
}

void check(sqlite3_stmt* statement, int result) {
  if (result != SQLITE_OK) fail(sqlite3_db_handle(statement));
}

/// SQLite takes a null pointer for NULL, even with no length.
const char* data_of(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

}  // namespace

Rows::Rows(Rows&& other) noexcept
    : statement_(std::exchange(other.statement_, nullptr)), bound_(other.bound_) {}

Rows::~Rows() { sqlite3_reset(statement_); }

void Rows::bind(std::int64_t value) { check(statement_, sqlite3_bind_int64(statement_, ++bound_, value)); }

void Rows::bind(double value) { check(statement_, sqlite3_bind_double(statement_, ++bound_, value)); }

void Rows::bind(std::string_view text) {
  check(statement_,
        sqlite3_bind_text64(statement_, ++bound_, data_of(text), text.size(), SQLITE_STATIC, SQLITE_UTF8));
}

void Rows::bind(const std::optional<std::string>& text) {
  if (text) {
    bind(*text);
  } else {
    check(statement_, sqlite3_bind_null(statement_, ++bound_));
  }
}

void Rows::bind(Blob blob) {
  check(statement_,
        sqlite3_bind_blob64(statement_, ++bound_, data_of(blob.bytes), blob.bytes.size(), SQLITE_STATIC));
}

bool Rows::next() {
  const int result = sqlite3_step(statement_);
  if (result != SQLITE_ROW && result != SQLITE_DONE) fail(sqlite3_db_handle(statement_));
  return result == SQLITE_ROW;
}

std::int64_t Rows::integer(int column) const { return sqlite3_column_int64(statement_, column); }

double Rows::real(int column) const { return sqlite3_column_double(statement_, column); }

std::string Rows::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return data == nullptr
             ? std::string()
             : std::string(data, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column)));
}

bool Rows::is_null(int column) const { return sqlite3_column_type(statement_, column) == SQLITE_NULL; }

Connection::Connection(const std::filesystem::path& file) {
  constexpr int kPatienceMilliseconds = 10'000;
  if (sqlite3_open_v2(file.c_str(), &handle_,
                      SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                      nullptr) != SQLITE_OK) {
    const std::unique_ptr<sqlite3, decltype(&sqlite3_close)> closer(handle_, sqlite3_close);
    fail(handle_);
  }
  sqlite3_busy_timeout(handle_, kPatienceMilliseconds);
}

Connection::~Connection() {
  for (const auto& [sql, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

void Connection::script(const std::string& sql) {
  if (sqlite3_exec(handle_, sql.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) fail(handle_);
}

sqlite3_stmt* Connection::prepared(const char* sql) {
  sqlite3_stmt*& statement = statements_[sql];
  if (statement == nullptr &&
      sqlite3_prepare_v3(handle_, sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr) != SQLITE_OK)
    fail(handle_);
  return statement;
}

std::int64_t Connection::inserted_row() const { return sqlite3_last_insert_rowid(handle_); }

void Connection::leave_untouched() {
  sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Connection::roll_back() noexcept {
  if (sqlite3_get_autocommit(handle_) == 0) sqlite3_exec(handle_, "ROLLBACK", nullptr, nullptr, nullptr);
}

}  // namespace keyrail::sqlite
