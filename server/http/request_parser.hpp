#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include "http/buffer.hpp"
#include "http/message.hpp"

namespace keyrail::http {

/// For the request line and headers together. Generous, since a query may list many values.
inline constexpr std::size_t kMaxHeadBytes = std::size_t{1} << 20U;

enum class Version : std::uint8_t { http_1_0, http_1_1 };

/// Turns a connection's bytes into one request after another, reusing its memory.
class RequestParser {
 public:
  enum class Event : std::uint8_t {
    need_more,
    body_follows,  ///< The head is whole and announces a body. Parse again to read it.
    whole,
    refused,  ///< See refusal(). The rest of the input cannot be trusted.
  };
  enum class Stage : std::uint8_t { idle, head, body };

  explicit RequestParser(std::size_t max_body_bytes);
  ~RequestParser();
  RequestParser(const RequestParser&) = delete;
  RequestParser& operator=(const RequestParser&) = delete;

  /// Consumes input up to the next event.
  Event parse(InputBuffer& input);

  /// Forgets the request, to begin the next.
  void reset();

  /// As much as has been parsed. Its views do not point into the input, and last until reset().
  [[nodiscard]] Request& request();
  [[nodiscard]] const Refusal& refusal() const;
  [[nodiscard]] Stage stage() const;
  [[nodiscard]] Version version() const;
  /// The memory that the request takes so far.
  [[nodiscard]] std::size_t held_bytes() const;

  // These need a whole head.
  [[nodiscard]] bool keep_alive() const;
  [[nodiscard]] bool expects_continue() const;
  /// 0 for a chunked body.
  [[nodiscard]] std::size_t declared_bytes() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace keyrail::http
