#pragma once

#include <atomic>
#include <filesystem>
#include <unordered_map>

#include "store/sql/sql.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace keyrail::sql {

class SqliteSession final : public Session {
 public:
  /// What opening does about a file that is not there.
  enum class Missing : std::uint8_t { make, refuse };

  /// All sessions on a file share `condition`. Once one has found damage, none writes to the file again.
  SqliteSession(const std::filesystem::path& file, Missing missing, std::atomic<Condition>& condition);
  ~SqliteSession() override;
  SqliteSession(const SqliteSession&) = delete;
  SqliteSession& operator=(const SqliteSession&) = delete;

  [[nodiscard]] Dialect dialect() const override { return Dialect::sqlite; }
  void begin(Mode mode) override;
  void commit() override { run("COMMIT"); }
  bool roll_back() noexcept override;
  void execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) override;
  void script(const std::string& statements) override;

  /// Turns off the checkpoint on closing, which would copy the write-ahead log into the file.
  void leave_untouched();

 private:
  sqlite3_stmt* prepared(const char* statement);
  [[noreturn]] void fail();

  sqlite3* handle_ = nullptr;
  std::atomic<Condition>& condition_;
  std::unordered_map<const char*, sqlite3_stmt*> statements_;
};

}  // namespace keyrail::sql
