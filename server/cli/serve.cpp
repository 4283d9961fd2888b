#include <spdlog/spdlog.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <memory>

#include "api/service.hpp"
#include "cli/limit_flags.hpp"
#include "cli/storage_flags.hpp"
#include "http/log.hpp"
#include "http/server.hpp"
#include "store/sql/sql_backend.hpp"

namespace keyrail::cli {
namespace {

struct ServeSettings {
  std::string host = "127.0.0.1";
  std::size_t port = kDefaultPort;
  Storage storage;
  std::size_t cache_mb = Store::kDefaultCacheBytes >> 20U;
  std::size_t threads = 0;
  Access access;
  bool no_auth = false;
  Limits limits;
  std::size_t max_body_mb = 128;
  std::size_t read_timeout = 30;
  std::size_t write_timeout = 30;
  std::size_t idle_timeout = 75;
  std::size_t max_connections = http::ServerOptions().max_connections;
  std::size_t max_in_flight_mb = http::ServerOptions().max_bytes_in_flight >> 20U;
  std::size_t max_queue = http::ServerOptions().max_waiting_jobs;
  ServiceOptions service;
  std::string log_level = "info";
  std::string log_format = "text";
};

template <class Value, std::size_t Count>
Value chosen(std::string_view parameter, const std::string& name, const Choices<Value, Count>& known) {
  if (const std::optional<Value> value = known.find(name)) return *value;
  throw Problem::in_query("unknown_choice", parameter,
                          in_quotes(name) + " is not a choice. " + known.suggest(name));
}

void start_logging(const ServeSettings& settings) {
  using http::LogFormat;
  using http::LogLevel;
  constexpr auto kLevels = choices<LogLevel>({{"debug", LogLevel::debug},
                                              {"info", LogLevel::info},
                                              {"warn", LogLevel::warn},
                                              {"error", LogLevel::error},
                                              {"off", LogLevel::off}});
  constexpr auto kFormats = choices<LogFormat>({{"text", LogFormat::text}, {"json", LogFormat::json}});
  http::start_logging(chosen("log_level", settings.log_level, kLevels),
                      chosen("log_format", settings.log_format, kFormats));
}

http::ServerOptions server_options(const ServeSettings& settings) {
  return {.host = settings.host,
          .port = static_cast<std::uint16_t>(settings.port),
          .threads = static_cast<unsigned>(settings.threads),
          .max_body_bytes = settings.max_body_mb << 20U,
          .read_timeout = std::chrono::seconds(settings.read_timeout),
          .write_timeout = std::chrono::seconds(settings.write_timeout),
          .idle_timeout = std::chrono::seconds(settings.idle_timeout),
          .max_connections = settings.max_connections,
          .max_bytes_in_flight = settings.max_in_flight_mb << 20U,
          .max_waiting_jobs = settings.max_queue};
}

/// Returns a line that says who may call.
std::string settle_access(ServeSettings& settings, std::optional<DataFolder>& folder) {
  Access& access = settings.access;
  for (const std::string& host : access.allowed_hosts) {
    if (host != "*" && host.find_first_of("/* ") != std::string::npos) {
      throw Problem::in_query(
          "bad_parameter", "allowed_host",
          in_quotes(host) + " is not a host name. Give names such as keyrail.example.com, or * alone.");
    }
  }
  access.is_loopback = http::is_loopback(settings.host);
  if (access.has_tokens()) {
    if (settings.no_auth) throw std::runtime_error("--no-auth contradicts a token. Remove one of them.");
    return "a token is needed";
  }
  if (access.is_loopback) return "open, to this machine only";
  if (settings.no_auth) {
    if (access.allowed_hosts.empty()) {
      spdlog::warn(
          "With --no-auth and no --allowed-host, a web page that anyone on this network visits can reach the "
          "server by DNS rebinding. List the server's names in --allowed-host.");
    }
    return "open to whoever reaches the port (--no-auth)";
  }
  if (!folder) folder.emplace(settings.storage.folder());
  access.token = folder->token();
  return "a token is needed. None was given, so Keyrail made one and keeps it in " +
         folder->token_file().string() +
         (settings.storage.is_postgres() ? ". Replicas need the same one: give each --token" : "");
}

int serve(ServeSettings& settings) {
  start_logging(settings);
  // A write past the limit on file size then fails like one to a full disk, in place of killing the server.
  std::signal(SIGXFSZ, SIG_IGN);
  std::optional<DataFolder> folder;
  sql::DatabasePtr database = settings.storage.open_to_write(folder);
  const std::string data = folder ? folder->path().string() : database->name();
  Store store(backend_on(std::move(database)), settings.cache_mb << 20U, settings.storage.retention());
  const std::string access = settle_access(settings, folder);
  http::ServerOptions options = server_options(settings);
  settings.service.work.bytes = request_bytes_for(options.max_bytes_in_flight);
  settings.service.kept_reply_bytes = options.max_bytes_in_flight / 8;
  settings.service.metrics = options.metrics;
  Service service(store, settings.access, settings.limits, settings.service);
  options.shared_bytes = [&] { return store.cache().uncached_bytes() + service.kept_reply_bytes(); };
  http::Server server(options, service);
  server.stop_on_signals();

  const bool is_ipv6 = settings.host.find(':') != std::string::npos;
  std::cout << "Keyrail " KEYRAIL_VERSION " is serving at http://"
            << (is_ipv6 ? '[' + settings.host + ']' : settings.host) << ':' << server.port()
            << "\nData:   " << data << "\nAccess: " << access << '\n'
            << std::flush;
  if (!server.run()) {
    // The store survives this as it does a kill: a write is kept whole or not at all.
    spdlog::warn("Stopped without waiting for work that could not be cancelled");
    std::_Exit(0);
  }
  spdlog::info("Stopped");
  return 0;
}

}  // namespace

Command serve_command() {
  constexpr std::size_t kDay = 86'400;
  constexpr std::size_t kMostMebibytes = std::size_t{1} << 22U;
  constexpr std::size_t kMillion = 1'000'000;
  const auto settings = std::make_shared<ServeSettings>();
  ServeSettings& s = *settings;
  std::vector<Flag> flags{
      {"--host", "ADDRESS", "The address to listen on", &s.host},
      {"--port", "N", "The port; 0 takes any free one", Bounded{&s.port, 0, kLargestPort}},
      s.storage.data_flag(),
      s.storage.database_flag(),
      s.storage.keep_deleted_flag(),
      {"--cache-mb", "N", "Memory for compiled documents, in MiB", Bounded{&s.cache_mb, 1, kMostMebibytes}},
      {"--threads", "N", "Network threads; 0 is one per core", Bounded{&s.threads, 0, 1024}},
      {"--token", "TEXT", "The token to read and write with", &s.access.token},
      {"--read-token", "TEXT", "A token that can only read", &s.access.read_token},
      {"--no-auth", "", "Ask for no token, even on an address that is not loopback", &s.no_auth},
      {"--cors-origin", "URL", "Other sites whose pages may call, or *", &s.access.cors_origins},
      {"--allowed-host", "NAME", "Names that a server with no token answers to, beside localhost",
       &s.access.allowed_hosts},
      {"--log-level", "LEVEL", "debug (a line per request), info, warn, error or off", &s.log_level},
      {"--log-format", "FORMAT", "text, or json: with a line and an id for each request", &s.log_format},
      {"--revision-max-age", "SECONDS", "How long proxies may cache a ?revision= reply; 0 is not at all",
       Bounded{&s.service.revision_seconds, 0, 365 * kDay}},
      {"--public-cache", "", "Let proxies cache those replies even when they need a token",
       &s.service.public_cache},
      {"--read-timeout", "SECONDS", "For a request's head, and for silence in its body",
       Bounded{&s.read_timeout, 1, kDay}},
      {"--write-timeout", "SECONDS", "For a client that reads nothing", Bounded{&s.write_timeout, 1, kDay}},
      {"--idle-timeout", "SECONDS", "Between requests", Bounded{&s.idle_timeout, 1, kDay}},
      {"--max-body-mb", "N", "The largest body, in MiB", Bounded{&s.max_body_mb, 1, 900}},
      {"--max-in-flight-mb", "N", "Memory for requests, their work and their replies, in MiB",
       Bounded{&s.max_in_flight_mb, 1, kMostMebibytes}},
      {"--max-work-seconds", "SECONDS", "Processor time for one request",
       Bounded{&s.service.work.seconds, 1, kDay}},
      {"--max-connections", "N", "The most connections at once", Bounded{&s.max_connections, 1, kMillion}},
      {"--max-queue", "N", "The most requests that wait for each kind of worker",
       Bounded{&s.max_queue, 1, kMillion}},
  };
  add_limit_flags(flags, s.limits);
  return {
      "serve",
      "Store keyframes and serve sampled paths over HTTP",
      "Examples:\n  keyrail serve\n  KEYRAIL_TOKEN=secret keyrail serve --host 0.0.0.0 --data /srv/keyrail\n"
      "  keyrail serve --database postgresql://keyrail@db.example.com/keyrail",
      std::move(flags),
      [settings] { return serve(*settings); },
      Command::Environment::read};
}

}  // namespace keyrail::cli
