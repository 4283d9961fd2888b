#include "stream/player.hpp"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <utility>

namespace keyrail::stream {
namespace {

/// Ticks once a frame. Every tick is timed from the first, so lateness never adds up.
class FrameClock {
 public:
  /// Blocks the signals that stop it, in this thread and in those that are started later.
  explicit FrameClock(FrameRate rate) : rate_(rate) {
    sigemptyset(&signals_);
    sigaddset(&signals_, SIGINT);
    sigaddset(&signals_, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
  }

  void start() { start_ = std::chrono::steady_clock::now(); }

  /// Waits for the next tick. Returns how many have passed, which is more than one after a stall, or 0 if a
  /// signal says to stop.
  std::size_t await_tick() {
    const double due = rate_.time_of(static_cast<double>(tick_ + 1));
    do {
      if (is_stopped_within(std::max(0.0, due - elapsed()))) return 0;
    } while (elapsed() < due);
    const std::size_t now = std::max(tick_ + 1, static_cast<std::size_t>(elapsed() * rate_.fps()));
    return now - std::exchange(tick_, now);
  }

 private:
  [[nodiscard]] double elapsed() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

  [[nodiscard]] bool is_stopped_within(double seconds) const {
    const double whole = std::floor(seconds);
    const timespec wait{static_cast<std::time_t>(whole), static_cast<long>((seconds - whole) * 1e9)};
    return sigtimedwait(&signals_, nullptr, &wait) > 0;
  }

  FrameRate rate_;
  sigset_t signals_{};
  std::chrono::steady_clock::time_point start_;
  std::size_t tick_ = 0;
};

/// A place in a take.
class Playhead {
 public:
  Playhead(TakePtr take, const Playback& playback)
      : take_(std::move(take)), rate_(playback.rate), repeat_(playback.repeat) {}

  [[nodiscard]] const Frame& frame() const { return take_->frames[index_]; }
  [[nodiscard]] bool is_at_end() const {
    return repeat_ == Repeat::once && index_ + 1 == take_->frames.size();
  }

  /// Moves on by `steps` frames, in a take that may be new. The camera's own time runs on, as far as the new
  /// take has it. Returns how many frames were passed over.
  std::size_t advance(std::size_t steps, TakePtr take) {
    const double earlier = std::round((take_->frames.front().time - take->frames.front().time) * rate_.fps());
    const double next = std::max(0.0, static_cast<double>(index_ + steps) + earlier);
    const std::size_t left = take_->frames.size() - 1 - index_;
    take_ = std::move(take);
    if (repeat_ == Repeat::loop) {
      index_ = static_cast<std::size_t>(std::fmod(next, static_cast<double>(take_->lap())));
      return steps - 1;
    }
    index_ = static_cast<std::size_t>(std::min(next, static_cast<double>(take_->frames.size() - 1)));
    return std::min(steps, left) - 1;
  }

 private:
  TakePtr take_;
  FrameRate rate_;
  Repeat repeat_;
  std::size_t index_ = 0;
};

}  // namespace

Tally play(LiveTake& live, Protocol& protocol, const UdpSender& sender, const Playback& playback) {
  FrameClock clock(playback.rate);
  live.follow_changes();
  Playhead playhead(live.latest(), playback);
  Tally tally;
  std::error_code last_error;
  clock.start();
  for (;;) {
    const std::error_code error = sender.send(protocol.packet(playhead.frame(), tally.sent));
    if (error && error != last_error) {
      const std::string trouble = "Cannot send to " + sender.name() + ": " + error.message() + ".";
      if (tally.sent == 0) throw std::runtime_error(trouble);
      playback.notify(trouble);
    }
    last_error = error;
    ++(error ? tally.missed : tally.sent);
    const std::size_t ticks = playhead.is_at_end() ? 0 : clock.await_tick();
    if (ticks == 0) return tally;
    tally.missed += playhead.advance(ticks, live.latest());
  }
}

}  // namespace keyrail::stream
