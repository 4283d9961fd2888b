#pragma once

#include <atomic>
#include <memory>
#include <mutex>

#include "curve/base/work_watch.hpp"

namespace keyrail {

/// A part of an immutable object that is expensive to build. The first thread that needs it builds it, and
/// any others wait.
template <class Value>
class Lazy {
 public:
  [[nodiscard]] bool ready() const { return built_.load(std::memory_order_acquire) != nullptr; }

  /// `build` returns a std::unique_ptr to the value. If it throws, the next call tries again.
  template <class Build>
  const Value& get(const Build& build) const {
    if (const Value* value = built_.load(std::memory_order_acquire)) return *value;
    WorkWatch::before_set_up();
    const std::scoped_lock lock(mutex_);
    if (!owner_) owner_ = build();
    built_.store(owner_.get(), std::memory_order_release);
    return *owner_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::unique_ptr<const Value> owner_;
  mutable std::atomic<const Value*> built_{nullptr};
};

}  // namespace keyrail
