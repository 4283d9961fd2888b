#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "http/message.hpp"
#include "http/metrics.hpp"

namespace keyrail::http {

struct ServerOptions {
  std::string host = "127.0.0.1";  ///< An address or a name.
  std::uint16_t port = 0;          ///< 0 takes any free port.
  unsigned threads = 0;            ///< Network threads; 0 is one per core that the process may use.
  std::size_t max_body_bytes = std::size_t{128} << 20U;
  std::chrono::milliseconds read_timeout{30'000};   ///< For a whole header, and for silence within a body.
  std::chrono::milliseconds write_timeout{30'000};  ///< For a client that reads nothing.
  std::chrono::milliseconds idle_timeout{75'000};   ///< Between requests.
  std::chrono::milliseconds drain_timeout{8'000};   ///< For requests under way once stopping.
  std::size_t max_connections = 10'000;
  /// The memory budget for requests being read, the work on them, and replies not yet sent.
  std::size_t max_bytes_in_flight = std::size_t{1024} << 20U;
  std::size_t max_waiting_jobs = 1024;  ///< In each lane.
  std::shared_ptr<Metrics> metrics = std::make_shared<Metrics>();
  /// Optional: memory that requests keep alive together, and that counts against the budget too. It is called
  /// from any thread.
  std::function<std::size_t()> shared_bytes;
};

/// Whether every address that `host` stands for is a loopback one. Throws std::runtime_error if it has none.
bool is_loopback(const std::string& host);

/// An HTTP/1.1 server.
class Server {
 public:
  /// Binds and listens. Throws std::runtime_error with the cause and the cure.
  Server(const ServerOptions& options, Handler& handler);
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  [[nodiscard]] std::uint16_t port() const;

  /// Makes SIGTERM and SIGINT call stop().
  void stop_on_signals();

  /// Serves until stop(). Requests under way then have the drain timeout to finish, and are cancelled after
  /// it. Returns false if some work has ignored that; the destructor would wait for it.
  bool run();

  /// May be called from any thread.
  void stop();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace keyrail::http
