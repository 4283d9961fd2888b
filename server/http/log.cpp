#include "http/log.hpp"

#include <spdlog/spdlog.h>

#include <string>

namespace keyrail::http {
namespace {

constexpr std::size_t kLongestText = 500;

/// Printable ASCII only, so that a client's text can neither forge a line nor steer a terminal.
std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text.substr(0, kLongestText)) {
    if (c >= ' ' && c <= '~' && c != '\\') {
      out += c;
    } else {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
  }
  if (text.size() > kLongestText) out += "...";
  return out;
}

std::string describe(const Request& request) {
  if (request.method.empty()) return "- -";
  return escaped(request.method) + ' ' + escaped(request.target.substr(0, request.target.find('?')));
}

std::string describe(const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const std::exception& error) {
    return escaped(error.what());
  } catch (...) {
    return "an exception of unknown type";
  }
}

}  // namespace

bool access_log_enabled() { return spdlog::default_logger_raw()->should_log(spdlog::level::debug); }

void log_access(const Request& request, int status, std::chrono::duration<double, std::milli> taken) {
  spdlog::debug("{} {} {:.3f} ms", describe(request), status, taken.count());
}

void log_failure(const Request& request, const std::exception_ptr& failure) {
  spdlog::error("{} failed: {}", describe(request), describe(failure));
}

void log_accept_failure(std::string_view cause) {
  spdlog::warn("Cannot accept connections: {}. They wait until others close; see ulimit -n.", cause);
}

}  // namespace keyrail::http
