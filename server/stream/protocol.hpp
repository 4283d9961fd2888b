#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "curve/math/grid.hpp"
#include "stream/take.hpp"

namespace keyrail::stream {

/// What stays the same in all of a stream's packets.
struct Identity {
  std::string camera;
  std::uint8_t number = 1;  ///< Lets a receiver tell several streams apart.
  FrameRate rate;
};

/// A way to write a frame as one datagram.
class Protocol {
 public:
  virtual ~Protocol() = default;

  /// Throws std::runtime_error if a frame cannot be sent. Returns a sentence on what the packets leave out,
  /// or nothing. It may run on any thread.
  [[nodiscard]] virtual std::string check(const Take& take) const = 0;
  /// `frame` is from a take that passed check(), and `sequence` counts the packets before this one.
  virtual std::string packet(const Frame& frame, std::uint64_t sequence) = 0;
};

std::unique_ptr<Protocol> freed(const Identity& identity);
/// Throws a Problem if the rate is not a fraction that the protocol can hold.
std::unique_ptr<Protocol> opentrackio(const Identity& identity);

/// Appends the lowest `bytes` bytes of a number, with the highest of them first.
inline void append_big_endian(std::string& out, std::uint64_t number, unsigned bytes) {
  while (bytes-- > 0) out += static_cast<char>(number >> (8 * bytes));
}

}  // namespace keyrail::stream
