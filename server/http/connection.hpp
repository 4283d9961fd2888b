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

/// One client's requests, answered in order. Everything here is called on the connection's own thread.
class Connection {
 public:
  /// One that is over the server's limit has its first request refused.
  enum class Admission : std::uint8_t { granted, over_limit };

  Connection(Socket socket, Services& services, Admission admission);
  ~Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;

  /// Returns when the connection is over and no worker refers to it. Does not throw.
  Task<void> serve();

  void check_deadline(Clock::time_point now) { wire_.check_deadline(now); }

  /// Since when it has been waiting for a client that neither asks, sends a body nor takes a reply.
  [[nodiscard]] std::optional<Clock::time_point> stalled_since() const;
  [[nodiscard]] bool holds_bytes() const { return !share_.is_empty(); }

  /// Ends the connection as soon as no request is under way.
  void stop();

  /// Ends the connection now. A job that has begun still runs to its end.
  void abort();

 private:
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

  /// Suspends until a worker has run `work`, and passes on what it throws.
  Task<void> offload(Lane lane, std::function<void()> work);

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
  bool is_live_ = false;           ///< Sending events, so rightly silent.
  bool has_written_ = false;       ///< The request's job changes data.
  bool waiting_for_news_ = false;  ///< Between requests or live events, where stop() may cut in.
  bool request_unread_ = false;    ///< The client may still be sending a request turned down.
  bool stopping_ = false;
  std::atomic<bool> aborted_ = false;  ///< Read by workers.
};

}  // namespace keyrail::http
