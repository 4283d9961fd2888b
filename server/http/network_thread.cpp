#include "http/network_thread.hpp"

#include <pthread.h>

#include <algorithm>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/post.hpp>

#include "http/log.hpp"

namespace keyrail::http {
namespace {

using std::chrono::milliseconds;

/// When the server is short of connections or memory, it disconnects clients that have stalled this long.
constexpr milliseconds kLongestStall{1000};
/// Past this many on a thread, connections over the limit are closed without a reply.
constexpr std::size_t kMostOverLimit = 256;

bool has_stalled(const Connection& connection, Clock::time_point now) {
  return now - connection.stalled_since().value_or(now) >= kLongestStall;
}

/// How late a deadline may be noticed.
milliseconds tick_interval(const ServerOptions& options) {
  constexpr int kTicksInTimeout = 8;
  const milliseconds shortest =
      std::min({options.read_timeout, options.write_timeout, options.idle_timeout, options.drain_timeout});
  return std::clamp(shortest / kTicksInTimeout, milliseconds(5), milliseconds(250));
}

}  // namespace

NetworkThread::NetworkThread(Services& services) : services_(services) {
  watch_deadlines();
  thread_ = std::thread([this] { run(); });
}

NetworkThread::~NetworkThread() {
  stop();
  join();
}

void NetworkThread::run() {
  pthread_setname_np(pthread_self(), "keyrail-net");
  while (!context_.stopped()) {
    try {
      context_.run();
    } catch (...) {
      // Memory ran out while a connection was being set up. The others go on.
      log_failure({}, std::current_exception());
    }
  }
  ended_.set_value();
}

void NetworkThread::adopt(Socket socket) {
  asio::post(context_, [this, socket = std::move(socket)]() mutable { start_connection(std::move(socket)); });
}

void NetworkThread::start_connection(Socket socket) {
  const Connection::Admission admission = make_room();
  const std::size_t extra = admission == Connection::Admission::over_limit ? 1 : 0;
  if (over_limit_ + extra > kMostOverLimit) return;
  const auto connection = connections_.emplace(connections_.end(), std::move(socket), services_, admission);
  over_limit_ += extra;
  const auto forget = [this, connection, extra](const std::exception_ptr& /*failure*/) {
    connections_.erase(connection);
    over_limit_ -= extra;
    if (finished()) tick_.cancel();
  };
  try {
    asio::co_spawn(executor(), connection->serve(), forget);
  } catch (...) {
    forget(nullptr);
    throw;
  }
}

/// At the limit, closes the connection that has stalled longest, so that silent clients lock nobody out.
Connection::Admission NetworkThread::make_room() {
  if (services_.options.metrics->connections < services_.options.max_connections)
    return Connection::Admission::granted;
  const Clock::time_point now = Clock::now();
  if (now < next_search_ || connections_.empty()) return Connection::Admission::over_limit;
  const auto since = [now](const Connection& connection) { return connection.stalled_since().value_or(now); };
  Connection& longest = *std::ranges::min_element(connections_, {}, since);
  if (!has_stalled(longest, now)) {
    next_search_ = since(longest) + kLongestStall;
    return Connection::Admission::over_limit;
  }
  drop(longest);
  return Connection::Admission::granted;
}

void NetworkThread::drop(Connection& connection) {
  ++services_.options.metrics->dropped_connections;
  connection.abort();
}

/// The pending tick is also what keeps the loop running while every connection waits for a worker.
void NetworkThread::watch_deadlines() {
  tick_.expires_after(tick_interval(services_.options));
  tick_.async_wait([this](const ErrorCode& /*cancelled*/) {
    if (finished()) return;
    const Clock::time_point now = Clock::now();
    const bool out_of_time = drain_deadline_ && now >= *drain_deadline_;
    const std::uint64_t refusals = services_.options.metrics->refused_for_bytes;
    const bool is_short_of_bytes = std::exchange(refusals_seen_, refusals) != refusals;
    for (Connection& connection : connections_) {
      if (out_of_time) connection.abort();
      if (is_short_of_bytes && connection.holds_bytes() && has_stalled(connection, now)) drop(connection);
      connection.tick(now);
    }
    watch_deadlines();
  });
}

void NetworkThread::stop() {
  asio::post(context_, [this] {
    if (drain_deadline_) return;
    drain_deadline_ = Clock::now() + services_.options.drain_timeout;
    for (Connection& connection : connections_) connection.stop();
    tick_.cancel();
  });
}

void NetworkThread::join() {
  if (thread_.joinable()) thread_.join();
}

bool NetworkThread::ends_by(Clock::time_point deadline) {
  return end_.wait_until(deadline) == std::future_status::ready;
}

}  // namespace keyrail::http
