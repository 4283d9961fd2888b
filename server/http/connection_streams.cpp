// The part of Connection that sends bodies a piece at a time.

#include <algorithm>
#include <boost/asio/post.hpp>

#include "http/connection.hpp"
#include "http/wake_signal.hpp"

namespace keyrail::http {

/// Sends the output and then `piece`, which is left empty.
Task<void> Connection::send_piece(std::string& piece) {
  // An empty chunk would end the body.
  if (framing_ == Framing::chunked && !piece.empty()) {
    append_chunk_size(wire_.output(), piece.size());
    piece += kLineEnd;
  }
  co_await wire_.send(piece);
  piece.clear();
}

/// One piece is held at a time. The kernel's buffer keeps the client busy while the next is made.
Task<void> Connection::send_stream(BodyStream& stream) {
  std::string piece;
  bool more = true;
  while (more && wire_.is_open()) {
    co_await offload(Lane::compute, Work::piece, [&] { more = stream.next(piece); });
    share_.set(parser_.held_bytes() + std::max(piece.size(), stream.held_bytes()));
    co_await send_piece(piece);
  }
}

/// Sleeps in a read, so that one wait notices a wake, a due heartbeat and the client leaving.
Task<void> Connection::send_live(LiveSource& source) {
  using Next = LiveSource::Next;
  is_live_ = true;
  WakeSignal signal(wire_);
  source.start(signal.waker());
  const LiveSource::Heartbeat heartbeat = source.heartbeat();
  Clock::time_point heartbeat_due = Clock::now() + heartbeat.interval;
  std::string piece;
  Next next = Next::poll;
  while (next != Next::end && !stopping_ && wire_.is_open()) {
    if (next == Next::work) {
      co_await offload(Lane::compute, Work::piece, [&] { source.work(); });
    } else if (next == Next::poll) {
      co_await asio::post(wire_.executor(), kAwait);  // A busy source takes turns with other connections.
    } else if (!signal.take()) {
      recycle(piece);
      wire_.input().clear();
      waiting_for_news_ = true;
      const Wire::Received received = co_await wire_.receive(heartbeat_due);
      waiting_for_news_ = false;
      wire_.note_progress();
      if (received == Wire::Received::closed) break;
      signal.take();
    }
    next = source.poll(piece);
    if (piece.empty() && Clock::now() >= heartbeat_due) piece = heartbeat.bytes;
    if (piece.empty()) continue;
    co_await send_piece(piece);
    heartbeat_due = Clock::now() + heartbeat.interval;
  }
}

}  // namespace keyrail::http
