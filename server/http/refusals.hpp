#pragma once

// Every reason for which the transport refuses a request. The codes are stable.

#include <chrono>
#include <cstddef>
#include <string_view>

#include "http/message.hpp"

namespace keyrail::http::refusals {

Refusal malformed(std::string_view cause_and_cure);
Refusal timed_out(std::chrono::milliseconds limit);
Refusal body_too_large(std::size_t limit);
Refusal target_too_long(std::size_t limit);
Refusal headers_too_large(std::size_t limit);
Refusal unknown_expectation();
Refusal unknown_transfer_encoding();
Refusal too_many_connections(std::size_t limit);
Refusal too_many_bytes();
Refusal too_many_jobs();
Refusal out_of_memory();
Refusal internal_error();

}  // namespace keyrail::http::refusals
