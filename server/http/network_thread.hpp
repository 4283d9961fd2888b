#pragma once

#include <future>
#include <list>
#include <optional>
#include <thread>

#include "http/asio.hpp"
#include "http/connection.hpp"
#include "http/services.hpp"

namespace keyrail::http {

/// A thread with an event loop of its own, and the connections that it serves. They never move.
class NetworkThread {
 public:
  explicit NetworkThread(Services& services);

  /// Stops, and waits for the last connection.
  ~NetworkThread();
  NetworkThread(const NetworkThread&) = delete;
  NetworkThread& operator=(const NetworkThread&) = delete;

  [[nodiscard]] Executor executor() { return context_.get_executor(); }

  /// Takes a socket made with executor(). May be called from any thread, but not after stop().
  void adopt(Socket socket);

  /// Lets the requests under way finish within the drain timeout. May be called from any thread.
  void stop();

  /// Waits for the last connection to end after stop().
  void join();

  /// Waits like join(), but only until `deadline`. Returns whether the last connection has ended.
  [[nodiscard]] bool ends_by(Clock::time_point deadline);

 private:
  void run();
  void start_connection(Socket socket);
  Connection::Admission make_room();
  void watch_deadlines();
  void drop(Connection& connection);
  [[nodiscard]] bool finished() const { return drain_deadline_ && connections_.empty(); }

  Services& services_;
  asio::io_context context_{kOneThread};
  Timer tick_{context_};
  std::list<Connection> connections_;
  std::size_t over_limit_ = 0;  ///< How many of them are open only to be refused.
  std::uint64_t refusals_seen_ = 0;
  Clock::time_point next_search_;  ///< Before this, none will have stalled for long enough to be dropped.
  std::optional<Clock::time_point> drain_deadline_;  ///< Set once stopping.
  std::promise<void> ended_;
  std::future<void> end_ = ended_.get_future();
  std::thread thread_;
};

}  // namespace keyrail::http
