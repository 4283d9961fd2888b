#include "support/socket_client.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <stdexcept>
#include <system_error>

namespace keyrail::test {
namespace {

constexpr std::string_view kLineEnd = "\r\n";

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

[[noreturn]] void fail(int error, const char* action) {
  throw std::system_error(error == EAGAIN ? ETIMEDOUT : error, std::generic_category(), action);
}

}  // namespace

std::optional<std::string> HttpReply::header(std::string_view name) const {
  const auto found = std::ranges::find(headers, lower_case(name), &HeaderList::value_type::first);
  if (found == headers.end()) return std::nullopt;
  return found->second;
}

std::string format_request(std::string_view method, std::string_view target, std::string_view body,
                           const HeaderList& headers) {
  std::string text;
  text.append(method).append(" ").append(target).append(" HTTP/1.1\r\n");
  if (std::ranges::none_of(headers, [](const auto& header) { return lower_case(header.first) == "host"; }))
    text += "Host: localhost\r\n";
  if (!body.empty()) text.append("Content-Length: ").append(std::to_string(body.size())).append(kLineEnd);
  for (const auto& [name, value] : headers) text.append(name).append(": ").append(value).append(kLineEnd);
  return text.append(kLineEnd).append(body);
}

SocketClient::SocketClient(std::uint16_t port, std::chrono::milliseconds timeout)
    : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  if (socket_ < 0) fail(errno, "socket");
  const timeval limit{.tv_sec = timeout.count() / 1000, .tv_usec = timeout.count() % 1000 * 1000};
  const int on = 1;
  setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
  setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
  setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  const sockaddr_in address{
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    const int error = errno;
    close(socket_);
    fail(error, "connect");
  }
}

SocketClient::~SocketClient() { close(socket_); }

HttpReply SocketClient::request(std::string_view method, std::string_view target, std::string_view body,
                                const HeaderList& headers) {
  send(format_request(method, target, body, headers));
  return method == "HEAD" ? read_head() : read_reply();
}

void SocketClient::send(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t sent = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) fail(errno, "send");
    if (sent > 0) bytes.remove_prefix(static_cast<std::size_t>(sent));
  }
}

void SocketClient::finish_sending() const { shutdown(socket_, SHUT_WR); }

HttpReply SocketClient::read_head() {
  const std::string status_line = read_line();
  constexpr std::string_view kVersion = "HTTP/1.1 ";
  if (!status_line.starts_with(kVersion)) throw std::runtime_error("not a status line: " + status_line);
  HttpReply reply{.status = std::stoi(status_line.substr(kVersion.size()))};
  for (std::string line = read_line(); !line.empty(); line = read_line()) {
    const std::size_t colon = line.find(": ");
    if (colon == std::string::npos) throw std::runtime_error("not a header: " + line);
    reply.headers.emplace_back(lower_case(line.substr(0, colon)), line.substr(colon + 2));
  }
  return reply;
}

HttpReply SocketClient::read_reply() {
  HttpReply reply = read_head();
  if (reply.status < 200 || reply.status == 204 || reply.status == 304) return reply;
  if (const auto length = reply.header("Content-Length")) {
    reply.body = read_exactly(std::stoull(*length));
  } else if (reply.header("Transfer-Encoding") == "chunked") {
    for (std::string chunk = read_chunk(); !chunk.empty(); chunk = read_chunk()) reply.body += chunk;
  } else {
    reply.body = read_to_end();
  }
  return reply;
}

std::string SocketClient::read_chunk() {
  std::string chunk = read_exactly(std::stoull(read_line(), nullptr, 16));
  if (!read_line().empty()) throw std::runtime_error("a chunk is longer than it says");
  return chunk;
}

std::string SocketClient::read_to_end() {
  while (fill()) {
  }
  return std::exchange(input_, {});
}

bool SocketClient::stays_silent(std::chrono::milliseconds time) const {
  pollfd watched{.fd = socket_, .events = POLLIN};
  return input_.empty() && poll(&watched, 1, static_cast<int>(time.count())) == 0;
}

/// False at the end of input.
bool SocketClient::fill() {
  std::array<char, std::size_t{16} << 10U> bytes{};
  for (;;) {
    const ssize_t count = recv(socket_, bytes.data(), bytes.size(), 0);
    if (count >= 0) {
      input_.append(bytes.data(), static_cast<std::size_t>(count));
      return count > 0;
    }
    if (errno != EINTR) fail(errno, "recv");
  }
}

std::string SocketClient::read_line() {
  while (input_.find(kLineEnd) == std::string::npos)
    if (!fill()) throw std::runtime_error("the connection closed before the end of a line");
  std::string line = read_exactly(input_.find(kLineEnd));
  input_.erase(0, kLineEnd.size());
  return line;
}

std::string SocketClient::read_exactly(std::size_t count) {
  while (input_.size() < count)
    if (!fill()) throw std::runtime_error("the connection closed within a body");
  // The result takes the buffer, so that a large body leaves no memory behind.
  std::string bytes;
  bytes.swap(input_);
  input_.assign(bytes, count);
  bytes.resize(count);
  return bytes;
}

}  // namespace keyrail::test
