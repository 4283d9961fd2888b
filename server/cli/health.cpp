// A health check for images that have no curl.

#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <iostream>
#include <memory>
#include <stdexcept>

#include "cli/command.hpp"

namespace keyrail::cli {
namespace {

struct HealthSettings {
  std::string host = "127.0.0.1";
  std::size_t port = kDefaultPort;
};

bool answers(const addrinfo& address) {
  constexpr timeval kPatience{3, 0};
  constexpr std::string_view kRequest =
      "GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
  constexpr std::string_view kHealthy = "HTTP/1.1 200";
  const int socket = ::socket(address.ai_family, address.ai_socktype, address.ai_protocol);
  if (socket < 0) return false;
  for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
    ::setsockopt(socket, SOL_SOCKET, option, &kPatience, sizeof kPatience);
  std::array<char, kHealthy.size()> status{};
  const bool replied =
      ::connect(socket, address.ai_addr, address.ai_addrlen) == 0 &&
      ::send(socket, kRequest.data(), kRequest.size(), MSG_NOSIGNAL) == std::ssize(kRequest) &&
      ::recv(socket, status.data(), status.size(), MSG_WAITALL) == std::ssize(status);
  ::close(socket);
  return replied && std::string_view(status.data(), status.size()) == kHealthy;
}

int check_health(const HealthSettings& settings) {
  // A server that listens on every address is asked on loopback.
  std::string host = settings.host;
  if (host == "0.0.0.0") host = "127.0.0.1";
  if (host == "::") host = "::1";
  const std::string port = std::to_string(settings.port);
  const addrinfo hints{.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (const int error = ::getaddrinfo(host.c_str(), port.c_str(), &hints, &found); error != 0) {
    throw std::runtime_error("Cannot find " + host + ": " + ::gai_strerror(error) + ".");
  }
  const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> addresses(found, ::freeaddrinfo);
  for (const addrinfo* address = found; address != nullptr; address = address->ai_next) {
    if (!answers(*address)) continue;
    std::cout << "ok\n";
    return 0;
  }
  throw std::runtime_error("No healthy server answers on " + host + " port " + port + ".");
}

}  // namespace

Command health_command() {
  const auto settings = std::make_shared<HealthSettings>();
  return {"health",
          "Exit with 0 if a server answers, and else with 1",
          "",
          {{"--host", "ADDRESS", "The server's address", &settings->host},
           {"--port", "N", "The server's port", Bounded{&settings->port, 1, kLargestPort}}},
          [settings] { return check_health(*settings); },
          Command::Environment::read};
}

}  // namespace keyrail::cli
