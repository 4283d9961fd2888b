#pragma once

#include <atomic>
#include <cstddef>

#include "http/buffer.hpp"
#include "http/server.hpp"

namespace keyrail::http {

/// One connection's share of the server's memory budget. Small amounts are not counted, so small requests
/// touch nothing shared, and are served however full the server is. One thread at a time may change it.
class ByteShare {
 public:
  explicit ByteShare(const ServerOptions& options) : options_(options) {}
  ~ByteShare() { set(0); }
  ByteShare(const ByteShare&) = delete;
  ByteShare& operator=(const ByteShare&) = delete;

  [[nodiscard]] bool is_empty() const { return held_ == 0; }

  /// Whether the share could be `bytes` now. So that a request larger than the whole budget can be served,
  /// one share may exceed the budget while it is the only one, or while all else takes at most half.
  [[nodiscard]] bool has_room_for(std::size_t bytes) const {
    if (counted(bytes) <= held_) return true;
    std::size_t others = options_.metrics->bytes_in_flight - held_;
    if (others == 0) return true;
    if (options_.shared_bytes) others += options_.shared_bytes();
    const std::size_t budget = options_.max_bytes_in_flight;
    if (others + bytes <= budget || others <= budget / 2) return true;
    ++options_.metrics->refused_for_bytes;
    return false;
  }

  /// Sets the share, whether or not there is room.
  void set(std::size_t bytes) {
    if (counted(bytes) == held_) return;
    options_.metrics->bytes_in_flight += counted(bytes) - held_;
    held_ = counted(bytes);
  }

 private:
  static std::size_t counted(std::size_t bytes) { return bytes > kKeptBytes ? bytes : 0; }

  const ServerOptions& options_;
  std::atomic<std::size_t> held_ = 0;
};

}  // namespace keyrail::http
