#pragma once

#include <deque>
#include <functional>
#include <map>
#include <mutex>

#include "store/backend.hpp"

namespace keyrail {

/// The end of the change log in memory, and who wants to hear when it grows.
class ChangeFeed {
 public:
  using Subscription = std::uint64_t;

  explicit ChangeFeed(std::int64_t latest) : latest_(latest) {}

  [[nodiscard]] std::int64_t latest() const;
  /// Up to `limit` changes that follow a sequence number. Empty if memory does not reach back that far.
  [[nodiscard]] std::optional<std::vector<Change>> after(std::int64_t sequence, std::size_t limit) const;

  /// Takes changes in the order of the log, and wakes every subscriber.
  void publish(std::span<const Change> changes);

  /// `wake` must not block or call back into the feed.
  Subscription subscribe(std::function<void()> wake);
  void unsubscribe(Subscription subscription);

 private:
  mutable std::mutex mutex_;
  std::int64_t latest_;
  std::deque<Change> recent_;  ///< Without gaps, up to latest_.

  std::mutex subscribers_mutex_;
  std::map<Subscription, std::function<void()>> subscribers_;
  Subscription latest_subscription_ = 0;
};

}  // namespace keyrail
