#pragma once

#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "http/server.hpp"
#include "support/socket_client.hpp"

namespace keyrail::http {

using namespace std::chrono_literals;
using test::format_request;
using test::HttpReply;
using test::SocketClient;
using ::testing::HasSubstr;
using ::testing::Not;

inline constexpr std::size_t kMiB = std::size_t{1} << 20U;

Reply text(std::string body);

/// Whether `condition` comes true within a generous time.
bool eventually(const std::function<bool()>& condition);

/// Holds up whoever passes it until it is opened.
class Gate {
 public:
  void pass();
  void open() { open_ = true; }
  [[nodiscard]] int arrivals() const { return arrivals_; }

 private:
  std::atomic<bool> open_ = false;
  std::atomic<int> arrivals_ = 0;
};

/// A real server on loopback. It echoes "METHOD TARGET BODY", except at the path /it, which a test defines.
/// It turns away bodies sent to /private, and words a refusal as "CODE: DETAIL".
class ServerTest : public ::testing::Test, private Handler {
 protected:
  using Route = std::function<Outcome(Request&)>;

  void TearDown() override;

  ServerOptions& options() { return options_; }
  Server& server() { return *server_; }
  Gate& gate() { return gate_; }

  void start(Route route = {});
  /// A job that arrives at the gate and then works until it is cancelled. It is a write unless it is a GET.
  Route until_cancelled();
  SocketClient connect() { return SocketClient(server_->port()); }
  /// Whether run() returns within `time`.
  bool returns_within(std::chrono::milliseconds time);
  /// Stops and destroys the server.
  void shut_down();
  /// Shuts down, and gives all that was logged, at every level.
  std::string final_log();

  /// Sends bytes on a new connection and expects them to be refused and the connection closed.
  void expect_refusal(std::string_view bytes, int status, const std::string& code);

 private:
  std::optional<Reply> screen(const Request& head) override;
  Outcome handle(Request& request) override;
  Reply refuse(const Request& head, const Refusal& refusal) override;

  ServerOptions options_{.threads = 1};
  Route route_;
  Gate gate_;
  std::ostringstream log_;
  std::optional<Server> server_;
  std::future<void> running_;
};

}  // namespace keyrail::http
