#include "http/client.hpp"

#include "http/asio.hpp"

#include <boost/asio/connect.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <charconv>
#include <limits>

namespace keyrail::http {

std::optional<HostAndPort> HostAndPort::parse(std::string_view text,
                                              std::optional<std::uint16_t> default_port) {
  const bool is_bracketed = text.starts_with('[');
  const std::size_t end = text.find(is_bracketed ? ']' : ':');
  if (is_bracketed && end == std::string_view::npos) return std::nullopt;
  const std::string_view host = is_bracketed ? text.substr(1, end - 1) : text.substr(0, end);
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("._-:%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (host.empty() || !std::ranges::all_of(host, is_allowed)) return std::nullopt;

  text.remove_prefix(host.size() + (is_bracketed ? 2 : 0));
  std::uint16_t port = default_port.value_or(0);
  if (!text.empty()) {
    const char* last = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + 1, last, port);
    if (text.front() != ':' || error != std::errc() || stop != last) return std::nullopt;
  }
  if (port == 0) return std::nullopt;
  return HostAndPort{std::string(host), port};
}

std::string HostAndPort::text() const {
  return (host.find(':') == std::string::npos ? host : '[' + host + ']') + ':' + std::to_string(port);
}

struct Download::Exchange {
  explicit Exchange(const GetRequest& request) : patience(request.patience), stop(request.stop) {
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());
  }

  /// Runs the operation that `start(handler)` begins, until it ends or patience does.
  template <class Start>
  ErrorCode finish(const Start& start) {
    ErrorCode result = asio::error::timed_out;
    context.restart();
    const std::stop_callback interrupt(stop, [this] { context.stop(); });
    start([&result](const ErrorCode& error, const auto& /*outcome*/) { result = error; });
    context.run_for(patience);
    return result;
  }

  static void check(const ErrorCode& error) {
    if (error) throw ConnectionError(error.message());
  }

  void send(const GetRequest& request) {
    ErrorCode error;
    const auto addresses =
        asio::ip::tcp::resolver(context).resolve(request.server.host, std::to_string(request.server.port),
                                                 asio::ip::tcp::resolver::numeric_service, error);
    check(error);
    check(finish([&](auto handler) { asio::async_connect(socket, addresses, handler); }));
    std::string head = "GET " + request.target + " HTTP/1.1\r\nConnection: close\r\n";
    if (std::ranges::none_of(request.headers, [](const auto& header) { return header.first == "Host"; }))
      head += "Host: " + request.server.text() + "\r\n";
    for (const auto& [name, value] : request.headers)
      head.append(name).append(": ").append(value).append("\r\n");
    head += "\r\n";
    check(finish([&](auto handler) { asio::async_write(socket, asio::buffer(head), handler); }));
  }

  /// Waits for bytes, and parses as many of them as make sense so far.
  void receive() {
    constexpr std::size_t kMostAtOnce = 1U << 16U;
    const std::size_t kept = unparsed.size();
    std::size_t count = 0;
    unparsed.resize(kept + kMostAtOnce);
    ErrorCode error = finish([&](auto handler) {
      socket.async_read_some(asio::buffer(&unparsed[kept], kMostAtOnce),
                             [&count, handler](const ErrorCode& failure, std::size_t size) {
                               count = size;
                               handler(failure, size);
                             });
    });
    unparsed.resize(kept + count);
    if (error == asio::error::eof && parser.is_header_done()) parser.put_eof(error);
    check(error);
    while (!error && !unparsed.empty() && !parser.is_done())
      unparsed.erase(0, parser.put(asio::buffer(unparsed), error));
    if (error != boost::beast::http::error::need_more) check(error);
  }

  std::chrono::seconds patience;
  std::stop_token stop;
  asio::io_context context{kOneThread};
  Socket socket{context.get_executor()};
  std::string unparsed;
  boost::beast::http::response_parser<boost::beast::http::string_body> parser;
};

Download::Download(const GetRequest& request) : exchange_(std::make_unique<Exchange>(request)) {
  exchange_->send(request);
  while (!exchange_->parser.is_header_done()) exchange_->receive();
}

Download::~Download() = default;

int Download::status() const { return static_cast<int>(exchange_->parser.get().result_int()); }

std::string Download::header(std::string_view name) const {
  return std::string(exchange_->parser.get()[name]);
}

bool Download::read_some(std::string& out) {
  std::string& body = exchange_->parser.get().body();
  while (body.empty() && !exchange_->parser.is_done()) exchange_->receive();
  const bool has_more = !body.empty();
  out += body;
  body.clear();
  return has_more;
}

std::string Download::read_all() {
  while (!exchange_->parser.is_done()) exchange_->receive();
  return std::move(exchange_->parser.get().body());
}

}  // namespace keyrail::http
