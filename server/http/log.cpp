#include "http/log.hpp"

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <array>
#include <string>

namespace keyrail::http {
namespace {

constexpr std::size_t kLongestText = 500;

/// A logger whose messages are the members of a JSON object, already formatted. Null unless the log is JSON.
std::shared_ptr<spdlog::logger>& member_logger() {
  static std::shared_ptr<spdlog::logger> logger;
  return logger;
}

/// Printable ASCII only, so that a client's text can not forge a line, end a JSON string or send escape
/// codes to a terminal.
std::string escaped(std::string_view text, LogFormat format) {
  const bool is_json = format == LogFormat::json;
  std::string out;
  for (const char c : text.substr(0, kLongestText)) {
    if (c >= ' ' && c <= '~' && c != '\\' && (!is_json || c != '"')) {
      out += c;
    } else {
      out += fmt::format("{}{:02x}", is_json ? "\\u00" : "\\x", static_cast<unsigned char>(c));
    }
  }
  if (text.size() > kLongestText) out += "...";
  return out;
}

class JsonMessage final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& line, const std::tm& /*time*/,
              spdlog::memory_buf_t& out) override {
    out.append(escaped({line.payload.data(), line.payload.size()}, LogFormat::json));
  }
  [[nodiscard]] std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<JsonMessage>();
  }
};

std::shared_ptr<spdlog::logger> json_logger(const std::string& name, const std::string& members) {
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<JsonMessage>('*').set_pattern(R"({"time":"%Y-%m-%dT%T.%eZ","level":"%l",)" + members +
                                                    '}');
  std::shared_ptr<spdlog::logger> logger = spdlog::stderr_logger_mt(name);
  logger->set_formatter(std::move(formatter));
  return logger;
}

std::string describe(const Request& request) {
  if (request.method.empty()) return "- -";
  return escaped(request.method, LogFormat::text) + ' ' + escaped(request.path(), LogFormat::text);
}

std::string id_suffix(const Request& request) {
  return request.id.empty() ? "" : " id=" + std::string(request.id);
}

std::string members_of(const Request& request) {
  return fmt::format(R"("request_id":"{}","method":"{}","path":"{}")", request.id,
                     escaped(request.method, LogFormat::json), escaped(request.path(), LogFormat::json));
}

std::string cause_of(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception of unknown type";
  }
}

}  // namespace

void start_logging(LogLevel level, LogFormat format) {
  if (format == LogFormat::json) {
    spdlog::set_default_logger(json_logger("keyrail", R"("message":"%*")"));
    member_logger() = json_logger("requests", "%v");
  } else {
    spdlog::set_default_logger(spdlog::stderr_color_mt("keyrail"));
    spdlog::set_pattern("%Y-%m-%dT%T.%eZ %^%l%$ %v", spdlog::pattern_time_type::utc);
  }
  constexpr std::array kLevels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                               spdlog::level::err, spdlog::level::off};
  spdlog::set_level(kLevels.at(static_cast<std::size_t>(level)));
}

bool request_ids_enabled() {
  return member_logger() != nullptr || spdlog::default_logger_raw()->should_log(spdlog::level::debug);
}

void log_access(const Request& request, int status, std::chrono::duration<double, std::milli> taken) {
  if (!member_logger()) {
    spdlog::debug("{} {} {:.3f} ms{}", describe(request), status, taken.count(), id_suffix(request));
  } else if (member_logger()->should_log(spdlog::level::info)) {
    member_logger()->info(R"("message":"request",{},"status":{},"duration_ms":{:.3f})", members_of(request),
                          status, taken.count());
  }
}

void log_failure(const Request& request, const std::exception_ptr& failure) {
  if (member_logger()) {
    member_logger()->error(R"("message":"{}",{})", escaped(cause_of(failure), LogFormat::json),
                           members_of(request));
  } else {
    spdlog::error("{} failed: {}{}", describe(request), escaped(cause_of(failure), LogFormat::text),
                  id_suffix(request));
  }
}

void log_accept_failure(std::string_view cause) {
  spdlog::warn("Cannot accept connections: {}. They wait until others close; see ulimit -n.", cause);
}

}  // namespace keyrail::http
