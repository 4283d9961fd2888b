#include "http/wire.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <utility>

namespace keyrail::http {
namespace {

/// A client silent for this long after the last reply has finished sending.
constexpr std::chrono::seconds kLingerSilence{2};

using Pieces = std::array<asio::const_buffer, 2>;

void advance(Pieces& pieces, std::size_t sent) {
  const std::size_t of_first = std::min(sent, pieces[0].size());
  pieces[0] += of_first;
  pieces[1] += sent - of_first;
}

}  // namespace

Wire::Wire(Socket socket, const ServerOptions& options) : socket_(std::move(socket)), options_(options) {
  ErrorCode error;
  socket_.non_blocking(true, error);
  if (!error) socket_.set_option(asio::ip::tcp::no_delay(true), error);
  if (error) abort();
}

bool Wire::has_unread() const {
  ErrorCode ignored;
  return !input_.empty() || socket_.available(ignored) > 0;
}

Task<Wire::Received> Wire::receive(Clock::time_point deadline) {
  const std::span<char> room = input_.room();
  ErrorCode error;
  deadline_ = deadline;
  receiving_ = true;
  const std::size_t count = co_await socket_.async_read_some(asio::buffer(room.data(), room.size()),
                                                             asio::redirect_error(kAwait, error));
  receiving_ = false;
  deadline_ = Clock::time_point::max();
  input_.commit(count);
  if (!is_open()) co_return Received::closed;
  if (error == asio::error::operation_aborted) co_return Received::interrupted;
  co_return error ? Received::closed : Received::bytes;
}

Task<void> Wire::send(std::string_view tail) {
  Pieces pieces{asio::buffer(output_), asio::buffer(tail)};
  advance(pieces, std::exchange(sent_ahead_, 0));
  bool timed_out = false;
  while (is_open() && asio::buffer_size(pieces) > 0) {
    // Nearly every reply fits the kernel's buffer and needs no trip through the event loop. After a timeout
    // we try once more: the kernel reports room only when there is plenty, so a slow client may have read
    // some.
    ErrorCode error;
    std::size_t sent =
        pieces[1].size() == 0 ? socket_.write_some(pieces[0], error) : socket_.write_some(pieces, error);
    if (error == asio::error::would_block && !timed_out) {
      deadline_ = Clock::now() + options_.write_timeout;
      sent = co_await socket_.async_write_some(pieces, asio::redirect_error(kAwait, error));
      deadline_ = Clock::time_point::max();
    }
    timed_out = error == asio::error::operation_aborted;
    if (error && !timed_out) abort();
    if (sent > 0) note_progress();
    advance(pieces, sent);
  }
  recycle(output_);
}

Task<void> Wire::linger() {
  ErrorCode error;
  socket_.shutdown(Socket::shutdown_send, error);
  const Clock::time_point end = Clock::now() + options_.read_timeout;
  Received received = error ? Received::closed : Received::bytes;
  while (received == Received::bytes && Clock::now() < end) {
    input_.clear();
    received = co_await receive(std::min(end, Clock::now() + kLingerSilence));
  }
}

bool Wire::has_event(short events) {
  pollfd watched{socket_.native_handle(), events, 0};
  return ::poll(&watched, 1, 0) > 0;
}

bool Wire::is_broken() { return !is_open() || has_event(0); }

void Wire::probe() {
  constexpr char kStartOfStatusLine = 'H';
  if (sent_ahead_ > 0 || !is_open() || !has_event(POLLRDHUP)) return;
  if (::send(socket_.native_handle(), &kStartOfStatusLine, 1, MSG_NOSIGNAL) == 1) sent_ahead_ = 1;
}

void Wire::interrupt() {
  if (receiving_) cancel();
}

void Wire::check_deadline(Clock::time_point now) {
  if (!stalled_since_ && deadline_ != Clock::time_point::max()) stalled_since_ = now;
  if (now >= deadline_) cancel();
}

void Wire::cancel() {
  ErrorCode ignored;
  socket_.cancel(ignored);
}

void Wire::abort() {
  ErrorCode ignored;
  socket_.set_option(Socket::linger(true, 0), ignored);
  socket_.close(ignored);
}

}  // namespace keyrail::http
