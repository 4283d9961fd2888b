#pragma once

// What the store needs from an SQL database, the same for SQLite and PostgreSQL. Failures are Problems with a
// 5xx status.

#include <chrono>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "store/backend.hpp"

namespace keyrail::sql {

/// Bytes that need not be text.
struct Blob {
  std::string_view bytes;
};

/// Text is printable ASCII. std::monostate is NULL.
using Value = std::variant<std::monostate, std::int64_t, double, std::string_view, Blob>;

/// A row of a result. Its text and bytes last until the visitor returns.
using Row = std::span<const Value>;
using RowVisitor = std::function<void(Row)>;

/// Each throws a 500 Problem if the value has another type.
std::int64_t integer(const Value& value);
double real(const Value& value);
std::string bytes(const Value& value);
inline bool is_null(const Value& value) { return std::holds_alternative<std::monostate>(value); }

enum class Mode : std::uint8_t {
  read,   ///< Sees the database as of one instant, and waits for no writer.
  write,  ///< Takes the one write lock of the whole database.
};

enum class Dialect : std::uint8_t { sqlite, postgres };

/// A connection, for one thread at a time. A statement is a literal, with $1, $2, ... for its values.
class Session {
 public:
  virtual ~Session() = default;

  [[nodiscard]] virtual Dialect dialect() const = 0;

  virtual void begin(Mode mode) = 0;
  /// Durable once it returns.
  virtual void commit() = 0;
  /// Ends any transaction, and says whether the session can be used for another.
  virtual bool roll_back() noexcept = 0;

  /// Without a visitor it may return before the statement has run. A later call then throws its error.
  virtual void execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) = 0;
  /// Runs any number of statements that take no values.
  virtual void script(const std::string& statements) = 0;

  void run(const char* statement, std::initializer_list<Value> values = {}) {
    execute(statement, values, {});
  }
  void each(const char* statement, std::initializer_list<Value> values, const RowVisitor& visit) {
    execute(statement, values, visit);
  }
  /// The first column of the only row, unless there is none or it is NULL.
  std::optional<std::int64_t> number(const char* statement, std::initializer_list<Value> values = {});
};

/// A database that has Keyrail's tables. Safe to call from many threads; Backend describes the last three
/// functions.
class Database {
 public:
  virtual ~Database() = default;

  /// For messages. It holds no password.
  [[nodiscard]] virtual std::string name() const = 0;
  /// The session must not outlive this.
  virtual std::unique_ptr<Session> connect(Mode mode) = 0;

  [[nodiscard]] virtual bool is_shared() const = 0;
  [[nodiscard]] virtual Condition condition() const = 0;
  virtual bool wait_for_commit(std::chrono::milliseconds longest) = 0;
};

using DatabasePtr = std::unique_ptr<Database>;

/// CRC-32.
std::int64_t checksum_of(std::string_view bytes);

Problem storage_full();
Problem storage_damaged(const std::string& cause);

}  // namespace keyrail::sql
