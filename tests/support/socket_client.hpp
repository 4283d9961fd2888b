#pragma once

// A blocking HTTP client that shares no code with the server, and can send what no real client would.

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace keyrail::test {

using HeaderList = std::vector<std::pair<std::string, std::string>>;

struct HttpReply {
  int status = 0;
  HeaderList headers;  ///< Names are in lower case.
  std::string body;    ///< With any chunking undone.

  /// The first header of that name, whatever its case.
  [[nodiscard]] std::optional<std::string> header(std::string_view name) const;
};

/// The bytes of an HTTP/1.1 request. Adds Host unless given, and Content-Length if there is a body.
std::string format_request(std::string_view method, std::string_view target, std::string_view body = {},
                           const HeaderList& headers = {});

/// One connection to 127.0.0.1. Every function throws std::runtime_error on a failure, a timeout, or an end
/// of input that it does not expect.
class SocketClient {
 public:
  /// `timeout` applies to each read and write.
  explicit SocketClient(std::uint16_t port, std::chrono::milliseconds timeout = std::chrono::seconds(20));
  ~SocketClient();
  SocketClient(const SocketClient&) = delete;
  SocketClient& operator=(const SocketClient&) = delete;

  /// Sends a request and reads its reply.
  HttpReply request(std::string_view method, std::string_view target, std::string_view body = {},
                    const HeaderList& headers = {});

  void send(std::string_view bytes) const;
  /// Tells the server that nothing more will be sent.
  void finish_sending() const;

  /// Reads a reply and its body, however that is delimited.
  HttpReply read_reply();
  /// Reads a status line and headers only.
  HttpReply read_head();
  /// Reads one chunk of a body; the last is empty.
  std::string read_chunk();
  /// Reads until the server closes the connection.
  std::string read_to_end();

  /// Whether neither bytes nor a close arrive within `time`.
  [[nodiscard]] bool stays_silent(std::chrono::milliseconds time) const;

 private:
  bool fill();
  std::string read_line();
  std::string read_exactly(std::size_t count);

  int socket_;
  std::string input_;
};

}  // namespace keyrail::test
