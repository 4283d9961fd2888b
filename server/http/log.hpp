#pragma once

// The program's log. Its lines never hold a query or a header, where tokens travel.

#include <chrono>
#include <cstdint>
#include <exception>
#include <string_view>

#include "http/message.hpp"

namespace keyrail::http {

enum class LogLevel : std::uint8_t { debug, info, warn, error, off };

enum class LogFormat : std::uint8_t {
  text,  ///< A line for each request at the level debug.
  json,  ///< An object a line, and one for each request at the level info.
};

/// Sends spdlog's lines to standard error. Call it once, before any other thread starts.
void start_logging(LogLevel level, LogFormat format);

/// Whether requests are given ids: only if some line may show them.
[[nodiscard]] bool request_ids_enabled();

void log_access(const Request& request, int status, std::chrono::duration<double, std::milli> taken);
void log_failure(const Request& request, const std::exception_ptr& failure);
void log_accept_failure(std::string_view cause);

}  // namespace keyrail::http
