#include "http/server.hpp"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <csignal>
#include <deque>
#include <stdexcept>
#include <vector>

#include "http/log.hpp"
#include "http/network_thread.hpp"

namespace keyrail::http {
namespace {

using Endpoint = asio::ip::tcp::endpoint;
using Acceptor = asio::basic_socket_acceptor<asio::ip::tcp, Executor>;

/// The wait after a failed accept. Without it, running out of file descriptors would cause a busy loop.
constexpr std::chrono::milliseconds kAcceptPause{50};
constexpr std::chrono::seconds kAcceptWarningGap{10};
/// After the drain timeout, how long cancelled work has to notice and end.
constexpr std::chrono::milliseconds kTimeToCancel{750};

unsigned usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<unsigned>(CPU_COUNT(&cores));
  return std::max(1U, std::thread::hardware_concurrency());
}

/// More than the cores, so that a short job shares a core with long ones rather than queueing behind them.
unsigned workers_in_lane() { return usable_cores() + 4; }

/// The default soft limit of 1,024 files exists for select(), which is not used here. Where even the hard
/// limit is low, connections are capped short of it, so that the database can still open its files.
ServerOptions within_file_limit(ServerOptions options) {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return options;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  options.max_connections =
      std::min<std::size_t>(options.max_connections, limit.rlim_max - limit.rlim_max / 4);
  return options;
}

/// Never empty. IPv4 comes first, since more clients can reach it.
std::vector<Endpoint> resolve(const std::string& host, std::uint16_t port) {
  asio::io_context context;
  asio::ip::tcp::resolver resolver(context);
  ErrorCode error;
  std::vector<Endpoint> endpoints;
  for (const auto& entry :
       resolver.resolve(host, std::to_string(port), asio::ip::resolver_base::numeric_service, error))
    endpoints.push_back(entry.endpoint());
  if (endpoints.empty()) {
    throw std::runtime_error("Cannot find the host \"" + host + "\": " + error.message() +
                             ". Give an address such as 127.0.0.1 or 0.0.0.0.");
  }
  std::ranges::stable_partition(endpoints, [](const Endpoint& each) { return each.address().is_v4(); });
  return endpoints;
}

std::string cure_for(const ErrorCode& error) {
  if (error == asio::error::address_in_use)
    return "Stop the program that has the port, or choose another port.";
  if (error == asio::error::access_denied) return "Choose a port above 1023.";
  return "Choose an address of this machine, such as 127.0.0.1 or 0.0.0.0.";
}

Acceptor listen_on(asio::io_context& context, const ServerOptions& options) {
  const Endpoint endpoint = resolve(options.host, options.port).front();
  try {
    // This sets SO_REUSEADDR, so a restart need not wait. SO_REUSEPORT would let two servers share a port.
    return {context, endpoint};
  } catch (const boost::system::system_error& error) {
    throw std::runtime_error("Cannot listen on " + options.host + " port " + std::to_string(options.port) +
                             ": " + error.code().message() + ". " + cure_for(error.code()));
  }
}

}  // namespace

bool is_loopback(const std::string& host) {
  return std::ranges::all_of(resolve(host, 0),
                             [](const Endpoint& each) { return each.address().is_loopback(); });
}

/// Accepts on the thread that calls run(), and hands the connections to the network threads in turn.
class Server::Impl {
 public:
  Impl(const ServerOptions& options, Handler& handler)
      : acceptor_(listen_on(context_, options)),
        port_(acceptor_.local_endpoint().port()),
        services_{within_file_limit(options),
                  handler,
                  {"keyrail-compute", workers_in_lane()},
                  {"keyrail-analyse", workers_in_lane()},
                  {"keyrail-write", workers_in_lane()}} {
    const unsigned count = options.threads == 0 ? usable_cores() : options.threads;
    for (unsigned i = 0; i < count; ++i) threads_.emplace_back(services_);
  }

  /// The pools are joined before the network threads are destroyed, because a worker may still be inside the
  /// call that woke one of them.
  ~Impl() {
    for (NetworkThread& thread : threads_) thread.stop();
    for (NetworkThread& thread : threads_) thread.join();
    services_.compute.join();
    services_.analysis.join();
    services_.write.join();
  }

  [[nodiscard]] std::uint16_t port() const { return port_; }

  void stop_on_signals() {
    signals_.add(SIGTERM);
    signals_.add(SIGINT);
    signals_.async_wait([this](const ErrorCode& error, int /*signal*/) {
      if (!error) stop();
    });
  }

  bool run() {
    accept();
    context_.run();
    for (NetworkThread& thread : threads_) thread.stop();
    const Clock::time_point deadline = Clock::now() + services_.options.drain_timeout + kTimeToCancel;
    return std::ranges::all_of(threads_, [&](NetworkThread& thread) { return thread.ends_by(deadline); });
  }

  void stop() {
    asio::post(context_, [this] {
      acceptor_.close();
      signals_.cancel();
    });
  }

 private:
  void accept() {
    if (!acceptor_.is_open()) return;
    NetworkThread& thread = threads_[accepted_ % threads_.size()];
    acceptor_.async_accept(thread.executor(), [this, &thread](const ErrorCode& error, Socket socket) {
      if (!error) {
        thread.adopt(std::move(socket));
        ++accepted_;
        accept();
      } else if (acceptor_.is_open()) {
        pause_after(error);
      }
    });
  }

  void pause_after(const ErrorCode& error) {
    if (Clock::now() >= next_warning_) {
      log_accept_failure(error.message());
      next_warning_ = Clock::now() + kAcceptWarningGap;
    }
    pause_.expires_after(kAcceptPause);
    pause_.async_wait([this](const ErrorCode& /*cancelled*/) { accept(); });
  }

  asio::io_context context_{kOneThread};
  Acceptor acceptor_;
  std::uint16_t port_;
  asio::basic_signal_set<Executor> signals_{context_};
  Timer pause_{context_};
  Clock::time_point next_warning_;
  Services services_;
  std::deque<NetworkThread> threads_;
  std::size_t accepted_ = 0;
};

Server::Server(const ServerOptions& options, Handler& handler)
    : impl_(std::make_unique<Impl>(options, handler)) {}
Server::~Server() = default;

std::uint16_t Server::port() const { return impl_->port(); }
void Server::stop_on_signals() { impl_->stop_on_signals(); }
bool Server::run() { return impl_->run(); }
void Server::stop() { impl_->stop(); }

}  // namespace keyrail::http
