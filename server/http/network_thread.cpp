#include "http/network_thread.hpp"

#include <pthread.h>

#include <algorithm>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/post.hpp>

#include "http/log.hpp"

namespace keyrail::http {
namespace {

using std::chrono::milliseconds;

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
}

void NetworkThread::adopt(Socket socket) {
  asio::post(context_, [this, socket = std::move(socket)]() mutable { start_connection(std::move(socket)); });
}

void NetworkThread::start_connection(Socket socket) {
  const auto connection = connections_.emplace(connections_.end(), std::move(socket), services_);
  const auto forget = [this, connection](const std::exception_ptr& /*failure*/) {
    connections_.erase(connection);
    if (finished()) tick_.cancel();
  };
  try {
    asio::co_spawn(executor(), connection->serve(), forget);
  } catch (...) {
    connections_.erase(connection);
    throw;
  }
}

/// The pending tick is also what keeps the loop running while every connection waits for a worker.
void NetworkThread::watch_deadlines() {
  tick_.expires_after(tick_interval(services_.options));
  tick_.async_wait([this](const ErrorCode& /*cancelled*/) {
    if (finished()) return;
    const Clock::time_point now = Clock::now();
    const bool out_of_time = drain_deadline_ && now >= *drain_deadline_;
    for (Connection& connection : connections_) {
      if (out_of_time) connection.abort();
      connection.check_deadline(now);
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

}  // namespace keyrail::http
