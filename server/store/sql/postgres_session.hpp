#pragma once

#include <chrono>
#include <functional>
#include <memory>

#include "store/sql/sql.hpp"

struct pg_conn;
struct pg_result;

namespace keyrail::sql {

/// Every wait for the server has a timeout. A lost connection throws Unreachable.
class PostgresSession final : public Session {
 public:
  /// Called for each failure which suggests that the whole database is down, not just this connection.
  using OnOutage = std::function<void(const std::string& cause)>;

  PostgresSession(const std::string& url, OnOutage on_outage);

  [[nodiscard]] Dialect dialect() const override { return Dialect::postgres; }
  void begin(Mode mode) override;
  void commit() override;
  bool roll_back() noexcept override;
  void execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) override;
  void script(const std::string& statements) override { script(statements, kTimeout); }

  /// Subscribes to the notification that every commit sends.
  void listen();
  /// Waits up to `longest` for such a notification, and says whether one came.
  bool wait_for_commit(std::chrono::milliseconds longest);

 private:
  /// How long the server may be silent: during any statement, and during one that takes it no work.
  static constexpr std::chrono::milliseconds kTimeout{60'000};
  static constexpr std::chrono::milliseconds kShortTimeout{3'000};

  using Result = std::unique_ptr<pg_result, void (*)(pg_result*)>;

  void script(const std::string& statements, std::chrono::milliseconds timeout);
  void send(const char* statement, std::span<const Value> values);
  void drain_pipeline();
  /// Null after a statement's last result.
  Result take_result(std::chrono::milliseconds timeout);
  /// The same, but an error is thrown.
  Result next_result(std::chrono::milliseconds timeout);
  /// Discards what is left of the answer after an error.
  void skip_results();
  void flush(std::chrono::milliseconds timeout);
  /// Reads from the server until `is_done`. Returns false if none of the poll(2) `events` came for `timeout`.
  bool read_until(const std::function<bool()>& is_done, short events, std::chrono::milliseconds timeout);
  [[noreturn]] void fail(const pg_result& result);
  void require(int libpq_success);
  [[noreturn]] void give_up(const std::string& cause);

  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
  OnOutage on_outage_;
  std::size_t queued_statements_ = 0;  ///< Sent in the pipeline and not yet answered.
  bool is_reusable_ = true;            ///< False while an answer is partly read, and so after most failures.
  bool was_socket_ready_ = false;      ///< At the last poll.
};

/// A URL without its password or options. Throws std::runtime_error, with no part of the URL, if it is wrong.
std::string describe_postgres_url(const std::string& url);

}  // namespace keyrail::sql
