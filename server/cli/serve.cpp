#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <iostream>
#include <memory>

#include "api/service.hpp"
#include "cli/limit_flags.hpp"
#include "http/server.hpp"
#include "store/data_folder.hpp"
#include "store/sqlite_backend.hpp"

namespace keyrail::cli {
namespace {

struct Settings {
  std::string host = "127.0.0.1";
  std::size_t port = kUsualPort;
  std::string data;
  std::size_t threads = 0;
  Access access;
  bool no_auth = false;
  Limits limits;
  std::size_t max_body_mb = 128;
  std::size_t read_timeout = 30;
  std::size_t write_timeout = 30;
  std::size_t idle_timeout = 75;
  std::string log_level = "info";
};

void start_logging(const std::string& name) {
  constexpr auto kLevels = choices<spdlog::level::level_enum>({{"debug", spdlog::level::debug},
                                                               {"info", spdlog::level::info},
                                                               {"warn", spdlog::level::warn},
                                                               {"error", spdlog::level::err},
                                                               {"off", spdlog::level::off}});
  const auto level = kLevels.find(name);
  if (!level)
    throw Problem::in_query("unknown_choice", "log_level",
                            in_quotes(name) + " is not a level. " + kLevels.suggest(name));
  spdlog::set_default_logger(spdlog::stderr_color_mt("keyrail"));
  spdlog::set_pattern("%Y-%m-%dT%T.%eZ %^%l%$ %v", spdlog::pattern_time_type::utc);
  spdlog::set_level(*level);
}

/// Returns a line that says who may call.
std::string settle_access(Settings& settings, const DataFolder& folder) {
  Access& access = settings.access;
  access.is_loopback = http::is_loopback(settings.host);
  if (access.has_tokens()) {
    if (settings.no_auth) throw std::runtime_error("--no-auth contradicts a token. Remove one of them.");
    return "a token is needed";
  }
  if (access.is_loopback) return "open, to this machine only";
  if (settings.no_auth) return "open to whoever reaches the port (--no-auth)";
  access.token = folder.token();
  return "a token is needed. None was given, so Keyrail made one and keeps it in " +
         folder.token_file().string();
}

int serve(Settings& settings) {
  start_logging(settings.log_level);
  const DataFolder folder(settings.data.empty() ? DataFolder::usual_path()
                                                : std::filesystem::path(settings.data));
  Store store(open_sqlite(folder.path()));
  const std::string access = settle_access(settings, folder);
  Service service(store, settings.access, settings.limits);
  http::Server server({.host = settings.host,
                       .port = static_cast<std::uint16_t>(settings.port),
                       .threads = static_cast<unsigned>(settings.threads),
                       .max_body_bytes = settings.max_body_mb << 20U,
                       .read_timeout = std::chrono::seconds(settings.read_timeout),
                       .write_timeout = std::chrono::seconds(settings.write_timeout),
                       .idle_timeout = std::chrono::seconds(settings.idle_timeout)},
                      service);
  server.stop_on_signals();

  const bool is_ipv6 = settings.host.find(':') != std::string::npos;
  std::cout << "Keyrail " KEYRAIL_VERSION " is serving at http://"
            << (is_ipv6 ? '[' + settings.host + ']' : settings.host) << ':' << server.port()
            << "\nData:   " << folder.path().string() << "\nAccess: " << access << '\n'
            << std::flush;
  server.run();
  spdlog::info("Stopped");
  return 0;
}

}  // namespace

Command serve_command() {
  constexpr std::size_t kDay = 86'400;
  const auto settings = std::make_shared<Settings>();
  Settings& s = *settings;
  std::vector<Flag> flags{
      {"--host", "ADDRESS", "The address to listen on", &s.host},
      {"--port", "N", "The port; 0 takes any free one", Bounded{&s.port, 0, kLargestPort}},
      {"--data", "DIR", "The data folder (default: ~/.local/share/keyrail, or under XDG_DATA_HOME)", &s.data},
      {"--threads", "N", "Network threads; 0 is one a core", Bounded{&s.threads, 0, 1024}},
      {"--token", "TEXT", "The token to read and write with", &s.access.token},
      {"--read-token", "TEXT", "A token that can only read", &s.access.read_token},
      {"--no-auth", "", "Ask for no token, even on an address that is not loopback", &s.no_auth},
      {"--cors-origin", "URL", "Other sites whose pages may call, or *", &s.access.cors_origins},
      {"--log-level", "LEVEL", "debug (a line a request), info, warn, error or off", &s.log_level},
      {"--read-timeout", "SECONDS", "For a request's head, and for silence in its body",
       Bounded{&s.read_timeout, 1, kDay}},
      {"--write-timeout", "SECONDS", "For a client that takes nothing", Bounded{&s.write_timeout, 1, kDay}},
      {"--idle-timeout", "SECONDS", "Between requests", Bounded{&s.idle_timeout, 1, kDay}},
      {"--max-body-mb", "N", "The largest body, in MiB", Bounded{&s.max_body_mb, 1, 900}},
  };
  add_limit_flags(flags, s.limits);
  return {
      "serve",
      "Store keyframes and serve sampled paths over HTTP",
      "Examples:\n  keyrail serve\n  KEYRAIL_TOKEN=secret keyrail serve --host 0.0.0.0 --data /srv/keyrail",
      std::move(flags),
      [settings] { return serve(*settings); },
      Command::Environment::read};
}

}  // namespace keyrail::cli
