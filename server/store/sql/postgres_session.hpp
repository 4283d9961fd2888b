#pragma once

#include <chrono>
#include <memory>

#include "store/sql/sql.hpp"

struct pg_conn;
struct pg_result;

namespace keyrail::sql {

/// No call waits for a silent server for ever. A lost connection throws Unreachable.
class PostgresSession final : public Session {
 public:
  /// Told of each failure that suggests that the database, not just this connection, is gone.
  using OnOutage = std::function<void(const std::string& cause)>;

  PostgresSession(const std::string& url, OnOutage on_outage);

  void begin(Mode mode) override;
  void commit() override;
  bool roll_back() noexcept override;
  void execute(const char* statement, std::span<const Value> values, const RowVisitor& visit) override;

  /// Any number of statements, with no values.
  void script(const std::string& statements, std::chrono::milliseconds patience = kPatience);

  /// Asks to hear of every commit.
  void listen();
  /// Whether another session has committed, waiting a while for that.
  bool wait_for_commit(std::chrono::milliseconds longest);

 private:
  /// For silence in a statement that may have much to do, and in one that has nothing.
  static constexpr std::chrono::milliseconds kPatience{60'000};
  static constexpr std::chrono::milliseconds kShortPatience{3'000};

  using Result = std::unique_ptr<pg_result, void (*)(pg_result*)>;

  void send(const char* statement, std::span<const Value> values);
  void drain_pipeline();
  /// Null after a statement's last result.
  Result take_result(std::chrono::milliseconds patience);
  /// The same, but an error is thrown.
  Result next_result(std::chrono::milliseconds patience);
  /// Passes over what is left of the answer after an error.
  void skip_results();
  void flush(std::chrono::milliseconds patience);
  /// Waits for the socket, and takes in what has come. False if nothing happened in time.
  bool exchange(short events, std::chrono::milliseconds longest);
  [[noreturn]] void fail(const pg_result& result);
  void require(int libpq_success);
  [[noreturn]] void give_up(const std::string& cause);

  std::unique_ptr<pg_conn, void (*)(pg_conn*)> connection_;
  OnOutage on_outage_;
  std::size_t queued_statements_ = 0;  ///< Sent in the pipeline and not yet answered.
  bool is_in_step_ = true;             ///< False while an answer is part read, and so after most failures.
};

/// A URL without its password or options. Throws std::runtime_error, with no part of the URL, if it is wrong.
std::string describe_postgres_url(const std::string& url);

}  // namespace keyrail::sql
