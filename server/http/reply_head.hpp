#pragma once

// The text around a reply's body: status line, headers and chunk sizes.

#include <cstdint>
#include <string>
#include <string_view>

#include "http/message.hpp"
#include "http/request_parser.hpp"

namespace keyrail::http {

/// How the client finds the end of the body.
enum class Framing : std::uint8_t { no_body, length, chunked, until_close };

/// What becomes of the connection after a reply.
enum class Persistence : std::uint8_t { keep, close };

inline constexpr std::string_view kContinue = "HTTP/1.1 100 Continue\r\n\r\n";
inline constexpr std::string_view kLineEnd = "\r\n";
inline constexpr std::string_view kLastChunk = "0\r\n\r\n";

[[nodiscard]] Framing framing_of(const Reply& reply, Version client);

/// Appends everything up to the body. Control characters in header values become spaces.
void append_head(std::string& out, const Reply& reply, Version client, Persistence persistence);

void append_chunk_size(std::string& out, std::size_t size);

}  // namespace keyrail::http
