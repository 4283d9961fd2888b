#pragma once

// The transport's log lines. They never hold a query or a header, where tokens travel.

#include <chrono>
#include <exception>
#include <string_view>

#include "http/message.hpp"

namespace keyrail::http {

[[nodiscard]] bool access_log_enabled();
void log_access(const Request& request, int status, std::chrono::duration<double, std::milli> taken);
void log_failure(const Request& request, const std::exception_ptr& failure);
void log_accept_failure(std::string_view cause);

}  // namespace keyrail::http
