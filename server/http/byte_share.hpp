#pragma once

#include <cstddef>

#include "http/buffer.hpp"
#include "http/metrics.hpp"

namespace keyrail::http {

/// One connection's share of the bytes that a server holds for its clients. Small amounts are not counted, so
/// small requests touch nothing shared, and are served however full the server is.
class ByteShare {
 public:
  ByteShare(Metrics& metrics, std::size_t limit) : metrics_(metrics), limit_(limit) {}
  ~ByteShare() { set(0); }
  ByteShare(const ByteShare&) = delete;
  ByteShare& operator=(const ByteShare&) = delete;

  [[nodiscard]] bool is_empty() const { return held_ == 0; }

  /// Whether the share could be `bytes` now. It can be anything while no other connection has one.
  [[nodiscard]] bool has_room_for(std::size_t bytes) const {
    if (counted(bytes) <= held_) return true;
    const std::size_t others = metrics_.bytes_in_flight - held_;
    if (others == 0 || others + bytes <= limit_) return true;
    ++metrics_.refused_for_bytes;
    return false;
  }

  /// Whether or not there is room.
  void set(std::size_t bytes) {
    if (counted(bytes) == held_) return;
    metrics_.bytes_in_flight += counted(bytes) - held_;
    held_ = counted(bytes);
  }

 private:
  static std::size_t counted(std::size_t bytes) { return bytes > kKeptBytes ? bytes : 0; }

  Metrics& metrics_;
  std::size_t limit_;
  std::size_t held_ = 0;
};

}  // namespace keyrail::http
