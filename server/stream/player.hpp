#pragma once

#include <cstdint>

#include "stream/live_take.hpp"
#include "stream/udp_sender.hpp"

namespace keyrail::stream {

enum class Repeat : std::uint8_t { once, loop };

struct Playback {
  FrameRate rate;
  Repeat repeat = Repeat::once;
  Notify notify;
};

struct Tally {
  std::uint64_t sent = 0;
  std::uint64_t missed = 0;  ///< Frames that were overtaken by the next, or that the network refused.
};

/// Sends each frame at its time, and takes up changes, until the take ends or SIGINT or SIGTERM comes. Those
/// two stay blocked afterwards. Throws std::runtime_error if the first packet cannot be sent.
Tally play(LiveTake& live, Protocol& protocol, const UdpSender& sender, const Playback& playback);

}  // namespace keyrail::stream
