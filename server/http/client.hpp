#pragma once

// A small blocking HTTP client, for the commands that call a server. The server itself never uses it.

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace keyrail::http {

struct HostAndPort {
  std::string host;  ///< A name or an address, with no brackets.
  std::uint16_t port = 0;

  /// Reads "name:port" or "[::1]:port". The port may be left out if there is a default.
  static std::optional<HostAndPort> parse(std::string_view text, std::optional<std::uint16_t> default_port);
  [[nodiscard]] std::string text() const;
};

struct GetRequest {
  HostAndPort server;
  std::string target;
  std::vector<std::pair<std::string, std::string>> headers;
  std::chrono::seconds patience{30};  ///< The longest silence to sit through.
  std::stop_token stop;
};

/// The server could not be reached, fell silent, or did not send a whole reply; or the caller said to stop.
class ConnectionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One GET on a connection of its own. Everything here may throw ConnectionError.
class Download {
 public:
  /// Sends the request, and waits for the head of the reply.
  explicit Download(const GetRequest& request);
  ~Download();
  Download(const Download&) = delete;
  Download& operator=(const Download&) = delete;

  [[nodiscard]] int status() const;
  /// Empty if the reply has no such header.
  [[nodiscard]] std::string header(std::string_view name) const;
  /// Waits for more of the body, and appends all that has come to `out`. Returns false at the body's end.
  bool read_some(std::string& out);
  [[nodiscard]] std::string read_all();

 private:
  struct Exchange;
  std::unique_ptr<Exchange> exchange_;
};

}  // namespace keyrail::http
