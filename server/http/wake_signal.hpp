#pragma once

#include <boost/asio/post.hpp>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>

#include "http/wire.hpp"

namespace keyrail::http {

/// Lets any thread interrupt a wire's receive(). It lives on the wire's thread; its wakers may outlive it.
class WakeSignal {
 public:
  explicit WakeSignal(Wire& wire) { state_->wire = &wire; }
  WakeSignal(const WakeSignal&) = delete;
  WakeSignal& operator=(const WakeSignal&) = delete;

  ~WakeSignal() {
    const std::scoped_lock lock(state_->mutex);
    state_->wire = nullptr;
  }

  [[nodiscard]] std::function<void()> waker() const {
    return [state = state_] {
      const std::scoped_lock lock(state->mutex);
      if (state->wire == nullptr || std::exchange(state->posted, true)) return;
      asio::post(state->wire->executor(), [state] { deliver(*state); });
    };
  }

  /// Whether a wake has come since the last call.
  bool take() { return std::exchange(state_->woken, false); }

 private:
  struct State {
    std::mutex mutex;
    Wire* wire = nullptr;
    bool posted = false;
    bool woken = false;  ///< Only the wire's thread touches this.
  };

  static void deliver(State& state) {
    const std::scoped_lock lock(state.mutex);
    state.posted = false;
    state.woken = true;
    if (state.wire != nullptr) state.wire->interrupt();
  }

  std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace keyrail::http
