#include "http/refusals.hpp"

#include <string>

namespace keyrail::http::refusals {

Refusal malformed(std::string_view cause_and_cure) {
  return {400, "malformed_request", std::string(cause_and_cure)};
}

Refusal timed_out(std::chrono::milliseconds limit) {
  return {408, "request_timeout",
          "The rest of the request did not arrive within " + std::to_string(limit.count()) +
              " ms. End the headers with an empty line, and send as many bytes as Content-Length says."};
}

Refusal body_too_large(std::size_t limit) {
  return {413, "body_too_large",
          "The body is over this server's limit of " + std::to_string(limit) +
              " bytes. Send it in smaller parts, or start the server with a higher limit."};
}

Refusal target_too_long(std::size_t limit) {
  return {414, "uri_too_long",
          "The URL is over the limit of " + std::to_string(limit) +
              " bytes. Split the request, or send long lists in the body of a POST."};
}

Refusal headers_too_large(std::size_t limit) {
  return {431, "headers_too_large",
          "The URL and headers together are over the limit of " + std::to_string(limit) +
              " bytes. Send fewer or shorter headers."};
}

Refusal unknown_expectation() {
  return {417, "expectation_failed", "The only Expect header understood is 100-continue. Leave it out."};
}

Refusal unknown_transfer_encoding() {
  return {501, "unsupported_transfer_encoding",
          "The only Transfer-Encoding understood is chunked, over HTTP/1.1. Use that or Content-Length."};
}

Refusal too_many_connections(std::size_t limit) {
  return {503, "overloaded",
          "The server is at its limit of " + std::to_string(limit) +
              " connections. Try again, or raise --max-connections."};
}

Refusal too_many_bytes() {
  return {503, "overloaded",
          "Other large requests are using the server's memory budget. Try again, or raise "
          "--max-in-flight-mb."};
}

Refusal too_many_jobs() {
  return {503, "overloaded", "Too many requests are waiting their turn. Try again, or raise --max-queue."};
}

Refusal out_of_memory() {
  return {503, "out_of_memory", "The server ran out of memory. Try again, ask for less, or give it more."};
}

Refusal internal_error() {
  return {500, "internal_error", "The server failed while answering. Its log has the cause."};
}

}  // namespace keyrail::http::refusals
