#include "store/sql/sqlite_session.hpp"

#include <sqlite3.h>

#include <algorithm>
#include <cerrno>
#include <vector>

namespace keyrail::sql {
namespace {

/// Never null: SQLite would store a null pointer as NULL, not as an empty value.
const char* data_of(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

struct Bind {
  sqlite3_stmt* statement;
  int index;

  int operator()(std::monostate /*null*/) const { return sqlite3_bind_null(statement, index); }
  int operator()(std::int64_t value) const { return sqlite3_bind_int64(statement, index, value); }
  int operator()(double value) const { return sqlite3_bind_double(statement, index, value); }
  int operator()(std::string_view text) const {
    return sqlite3_bind_text64(statement, index, data_of(text), text.size(), SQLITE_STATIC, SQLITE_UTF8);
  }
  int operator()(Blob blob) const {
    return sqlite3_bind_blob64(statement, index, data_of(blob.bytes), blob.bytes.size(), SQLITE_STATIC);
  }
};

Value column_of(sqlite3_stmt* statement, int column) {
  const int type = sqlite3_column_type(statement, column);
  if (type == SQLITE_NULL) return {};
  if (type == SQLITE_INTEGER) return std::int64_t{sqlite3_column_int64(statement, column)};
  if (type == SQLITE_FLOAT) return sqlite3_column_double(statement, column);
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement, column));
  const std::string_view bytes(data, static_cast<std::size_t>(sqlite3_column_bytes(statement, column)));
  return type == SQLITE_TEXT ? Value(bytes) : Value(Blob{bytes});
}

/// A quota, a limit on file size and a failed sync all arrive as plain I/O errors.
bool is_out_of_space(sqlite3* handle, int last_errno) {
  const int code = sqlite3_errcode(handle);
  const auto says_so = [](int cause) { return cause == ENOSPC || cause == EDQUOT || cause == EFBIG; };
  return code == SQLITE_FULL || ((code == SQLITE_IOERR || code == SQLITE_CANTOPEN) && says_so(last_errno));
}

}  // namespace

SqliteSession::SqliteSession(const std::filesystem::path& file, Missing missing,
                             std::atomic<Condition>& condition)
    : condition_(condition) {
  constexpr int kBusyTimeoutMilliseconds = 10'000;
  const int flags =
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (missing == Missing::make ? SQLITE_OPEN_CREATE : 0);
  if (sqlite3_open_v2(file.c_str(), &handle_, flags, nullptr) != SQLITE_OK) {
    const std::unique_ptr<sqlite3, decltype(&sqlite3_close)> closer(handle_, sqlite3_close);
    fail();
  }
  sqlite3_busy_timeout(handle_, kBusyTimeoutMilliseconds);
}

SqliteSession::~SqliteSession() {
  if (condition_ == Condition::damaged) leave_untouched();
  for (const auto& [text, statement] : statements_) sqlite3_finalize(statement);
  sqlite3_close(handle_);
}

void SqliteSession::fail() {
  if (is_out_of_space(handle_, errno)) throw storage_full();
  const std::string cause = sqlite3_errmsg(handle_);
  const int code = sqlite3_errcode(handle_);
  if (code == SQLITE_NOMEM) throw std::bad_alloc();
  if (code == SQLITE_BUSY) throw Problem(503, "busy", "Another program holds the database. Try again.");
  if (code != SQLITE_CORRUPT && code != SQLITE_NOTADB)
    throw Problem(500, "storage_failed", "The database failed: " + cause + ".");
  condition_ = Condition::damaged;
  throw storage_damaged(cause);
}

void SqliteSession::begin(Mode mode) {
  if (mode == Mode::write && condition_ == Condition::damaged)
    throw storage_damaged("so nothing more is written to it");
  run(mode == Mode::write ? "BEGIN IMMEDIATE" : "BEGIN");
}

bool SqliteSession::roll_back() noexcept {
  if (sqlite3_get_autocommit(handle_) == 0) sqlite3_exec(handle_, "ROLLBACK", nullptr, nullptr, nullptr);
  return sqlite3_get_autocommit(handle_) != 0;
}

void SqliteSession::execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) {
  errno = 0;
  const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_reset)> running(prepared(statement), sqlite3_reset);
  int index = 0;
  for (const Value& value : values) {
    if (std::visit(Bind{running.get(), ++index}, value) != SQLITE_OK) fail();
  }
  std::vector<Value> row(static_cast<std::size_t>(sqlite3_column_count(running.get())));
  int result = SQLITE_ROW;
  while ((result = sqlite3_step(running.get())) == SQLITE_ROW) {
    int column = 0;
    for (Value& value : row) value = column_of(running.get(), column++);
    if (visit) visit(row);
  }
  if (result != SQLITE_DONE) fail();
}

sqlite3_stmt* SqliteSession::prepared(const char* statement) {
  sqlite3_stmt*& known = statements_[statement];
  if (known != nullptr) return known;
  // SQLite reads $2 as the name of a parameter. Its spelling for the second value is ?2.
  std::string text = statement;
  std::ranges::replace(text, '$', '?');
  if (sqlite3_prepare_v3(handle_, text.c_str(), -1, SQLITE_PREPARE_PERSISTENT, &known, nullptr) != SQLITE_OK)
    fail();
  return known;
}

void SqliteSession::script(const std::string& statements) {
  errno = 0;
  if (sqlite3_exec(handle_, statements.c_str(), nullptr, nullptr, nullptr) != SQLITE_OK) fail();
}

void SqliteSession::leave_untouched() {
  // With an empty log the checkpoint changes nothing, and it removes the -wal and -shm files, so allow it.
  std::error_code missing;
  const std::uintmax_t logged =
      std::filesystem::file_size(sqlite3_filename_wal(sqlite3_db_filename(handle_, "main")), missing);
  if (!missing && logged > 0) sqlite3_db_config(handle_, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

}  // namespace keyrail::sql
