// A health check for images that have no curl.

#include <iostream>
#include <memory>
#include <stdexcept>

#include "cli/command.hpp"
#include "http/client.hpp"

namespace keyrail::cli {
namespace {

struct HealthSettings {
  std::string host = "127.0.0.1";
  std::size_t port = kDefaultPort;
};

int check_health(const HealthSettings& settings) {
  // A server that listens on every address is asked on loopback.
  std::string host = settings.host;
  if (host == "0.0.0.0") host = "127.0.0.1";
  if (host == "::") host = "::1";
  std::string cause;
  try {
    const http::Download reply({{host, static_cast<std::uint16_t>(settings.port)},
                                "/healthz",
                                {{"Host", "localhost"}},
                                std::chrono::seconds(3)});
    if (reply.status() == 200) {
      std::cout << "ok\n";
      return 0;
    }
    cause = "its status is " + std::to_string(reply.status());
  } catch (const http::ConnectionError& error) {
    cause = error.what();
  }
  throw std::runtime_error("No healthy server answers on " + host + " port " + std::to_string(settings.port) +
                           ": " + cause + ".");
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
