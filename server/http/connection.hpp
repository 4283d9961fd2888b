#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "http/asio.hpp"
#include "http/byte_share.hpp"
#include "http/reply_head.hpp"
#include "http/request_id.hpp"
#include "http/request_parser.hpp"
#include "http/services.hpp"
#include "http/wire.hpp"

namespace keyrail::http {

/// One client's requests, answered in order. Everything here is called on the connection's own thread,
/// except what a worker asks of it as a Supervisor.
class Connection final : private Supervisor {
 public:
  /// A connection that is over the server's limit has its first request refused.
  enum class Admission : std::uint8_t { granted, over_limit };

  Connection(Socket socket, Services& services, Admission admission);
  ~Connection() override;
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// Returns when the connection is over and no worker refers to it. Does not throw.
  Task<void> serve();

  /// Called a few times per second. Enforces the timeouts, and cancels work whose client has left.
  void tick(Clock::time_point now);

  /// When it began to wait for its client to send a request or a body, or to read a reply.
  [[nodiscard]] std::optional<Clock::time_point> stalled_since() const;
  [[nodiscard]] bool holds_bytes() const { return !share_.is_empty(); }

  /// Ends the connection as soon as no request is under way.
  void stop();

  /// Ends the connection now, and cancels its work.
  void abort();

 private:
  /// What a worker is doing for the connection, or is about to.
  enum class Work : std::uint8_t { none, read, write, piece };

  [[nodiscard]] bool is_cancelled() const override { return aborted_; }
  [[nodiscard]] bool reserve(std::size_t bytes) override;

  // Requests and whole replies: connection.cpp.
  Task<void> answer_requests();
  std::optional<Outcome> parse_and_handle();
  std::optional<Outcome> parse_request();
  std::optional<Reply> admit_body();
  void identify();
  void account_for(Reply& reply);
  Clock::time_point read_deadline();
  std::optional<Outcome> after_silence(Wire::Received received);
  Reply refuse(const Refusal& refusal);
  Reply fail(const std::exception_ptr& failure);
  Task<Reply> run_job(Job job);
  bool queue_reply(Reply& reply);
  Task<void> send_body(Reply& reply);
  void finish_request(int status);

  /// Suspends until a worker has run `work`, and passes on what it throws. Throws Cancelled in place of
  /// starting work for a connection that has been aborted.
  Task<void> offload(Lane lane, Work kind, std::function<void()> work);

  // Bodies of unknown length: connection_streams.cpp.
  Task<void> send_piece(std::string& piece);
  Task<void> send_stream(BodyStream& stream);
  Task<void> send_live(LiveSource& source);

  Services& services_;
  Wire wire_;
  RequestParser parser_;
  ByteShare share_;
  RequestId id_;
  Admission admission_;
  Framing framing_ = Framing::length;
  Persistence persistence_ = Persistence::keep;
  std::optional<Clock::time_point> head_deadline_;
  std::optional<Clock::time_point> started_;
  Work work_ = Work::none;
  std::atomic<Clock::time_point> work_began_;  ///< Set by the worker; the far future while it is queued.
  bool is_live_ = false;                       ///< Sending events, so its client is expected to be silent.
  bool has_written_ = false;                   ///< The request's job changes data.
  bool waiting_for_news_ = false;  ///< Between requests or live events, where stop() may interrupt.
  bool request_unread_ = false;    ///< The client may still be sending a request that was refused.
  bool stopping_ = false;
  std::atomic<bool> aborted_ = false;  ///< Read by workers.
};

}  // namespace keyrail::http
