#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "http/asio.hpp"
#include "http/buffer.hpp"
#include "http/server.hpp"

namespace keyrail::http {

/// A socket with its buffers and its deadline, used by one coroutine on one thread.
/// A deadline is only a stored time, which the thread checks now and then: no timer is set for it.
class Wire {
 public:
  enum class Received : std::uint8_t { bytes, interrupted, closed };

  Wire(Socket socket, const ServerOptions& options);

  [[nodiscard]] Executor executor() { return socket_.get_executor(); }
  [[nodiscard]] InputBuffer& input() { return input_; }
  /// What the next send() begins with.
  [[nodiscard]] std::string& output() { return output_; }
  /// False once a send has failed or the connection was aborted.
  [[nodiscard]] bool is_open() const { return socket_.is_open(); }
  /// Whether the client has sent bytes that are yet to be parsed.
  [[nodiscard]] bool has_unread() const;

  /// Waits for more input, the deadline or interrupt().
  Task<Received> receive(Clock::time_point deadline);

  /// Sends the output and then `tail`, which is not copied. Aborts if the client is gone or stalls.
  Task<void> send(std::string_view tail = {});

  /// Says that nothing more will be sent, then discards input for a while. Closing with input unread would
  /// reset the connection, and a client that is still sending would lose the reply.
  Task<void> linger();

  /// Whether the connection has been reset or closed. Does not wait.
  [[nodiscard]] bool is_broken();

  /// A client that has closed its socket looks the same as one that has only finished sending, until it is
  /// sent something. So if it has done either, this sends the first byte of the coming reply ahead of the
  /// rest. A client that has left answers with a reset, which is_broken() then sees.
  /// The next bytes to be sent must be a status line.
  void probe();

  /// Ends a receive() under way.
  void interrupt();

  /// Ends the wait under way if its deadline has passed.
  void check_deadline(Clock::time_point now);

  /// When the wire began to wait for its client, as noticed by check_deadline(). Sending and note_progress()
  /// reset this time. Receiving does not, so a client cannot reset it by trickling bytes.
  [[nodiscard]] std::optional<Clock::time_point> stalled_since() const {
    return deadline_ == Clock::time_point::max() ? std::nullopt : stalled_since_;
  }
  void note_progress() { stalled_since_.reset(); }

  /// Resets the connection, so that the client can tell that its reply is incomplete.
  void abort();

 private:
  void cancel();
  /// Whether poll() reports one of `events`, an error or a hang-up.
  bool has_event(short events);

  Socket socket_;
  const ServerOptions& options_;
  InputBuffer input_;
  std::string output_;
  Clock::time_point deadline_ = Clock::time_point::max();
  std::optional<Clock::time_point> stalled_since_;
  bool receiving_ = false;
  std::size_t sent_ahead_ = 0;  ///< How much of the next output probe() has sent already.
};

}  // namespace keyrail::http
