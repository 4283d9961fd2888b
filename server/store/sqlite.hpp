#pragma once

// A thin layer over SQLite's C interface. Failures become Problems with a 5xx status.

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

struct sqlite3;
struct sqlite3_stmt;

namespace keyrail::sqlite {

/// Marks bytes that are not text.
struct Blob {
  std::string_view bytes;
};

/// A running statement. What is bound to it must outlive it.
class Rows {
 public:
  explicit Rows(sqlite3_stmt* statement) : statement_(statement) {}
  ~Rows();
  Rows(Rows&& other) noexcept;
  Rows(const Rows&) = delete;
  Rows& operator=(const Rows&) = delete;
  Rows& operator=(Rows&&) = delete;

  void bind(std::int64_t value);
  void bind(double value);
  void bind(std::string_view text);
  void bind(const std::string& text) { bind(std::string_view(text)); }
  void bind(const std::optional<std::string>& text);
  void bind(Blob blob);

  /// Moves to the next row, if there is one.
  bool next();
  [[nodiscard]] std::int64_t integer(int column) const;
  [[nodiscard]] double real(int column) const;
  [[nodiscard]] std::string bytes(int column) const;
  [[nodiscard]] bool is_null(int column) const;

 private:
  sqlite3_stmt* statement_;
  int bound_ = 0;
};

/// For one thread at a time.
class Connection {
 public:
  explicit Connection(const std::filesystem::path& file);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// Any number of statements, with no parameters.
  void script(const std::string& sql);

  /// `sql` is a literal, and is prepared once.
  template <class... Values>
  Rows query(const char* sql, const Values&... values) {
    Rows rows(prepared(sql));
    (rows.bind(values), ...);
    return rows;
  }
  template <class... Values>
  void run(const char* sql, const Values&... values) {
    query(sql, values...).next();
  }
  /// The first column of the first row.
  template <class... Values>
  std::optional<std::int64_t> integer(const char* sql, const Values&... values) {
    Rows rows = query(sql, values...);
    return rows.next() && !rows.is_null(0) ? std::optional(rows.integer(0)) : std::nullopt;
  }

  [[nodiscard]] std::int64_t inserted_row() const;
  /// Closing will not fold the write-ahead log into the file.
  void leave_untouched();
  void roll_back() noexcept;

 private:
  sqlite3_stmt* prepared(const char* sql);

  sqlite3* handle_ = nullptr;
  std::unordered_map<const char*, sqlite3_stmt*> statements_;
};

/// Rolls back unless it is committed.
class Transaction {
 public:
  enum class Mode : std::uint8_t { read, write };

  Transaction(Connection& connection, Mode mode) : connection_(connection) {
    connection.run(mode == Mode::write ? "BEGIN IMMEDIATE" : "BEGIN");
  }
  ~Transaction() { connection_.roll_back(); }
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit() { connection_.run("COMMIT"); }

 private:
  Connection& connection_;
};

}  // namespace keyrail::sqlite
