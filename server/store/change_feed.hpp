#pragma once

#include <atomic>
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

  [[nodiscard]] std::int64_t latest() const { return latest_; }
  /// Up to `limit` changes that follow a sequence number. Empty if memory does not reach back that far.
  [[nodiscard]] std::optional<std::vector<Change>> after(std::int64_t sequence, std::size_t limit) const;

  /// Takes changes in the order of the log, and wakes every subscriber.
  void publish(std::span<const Change> changes);

  /// For a log that does not go on from latest(): it has been restored, or has dropped what came between.
  void restart_at(std::int64_t sequence);

  /// `wake` must not block or call back into the feed.
  Subscription subscribe(std::function<void()> wake);
  void unsubscribe(Subscription subscription);

 private:
  void wake_all();

  mutable std::mutex mutex_;
  std::atomic<std::int64_t> latest_;
  std::int64_t abandoned_ = 0;  ///< The furthest place in a log that has since gone back.
  std::deque<Change> recent_;   ///< Without gaps, up to latest_.

  std::mutex subscribers_mutex_;
  std::map<Subscription, std::function<void()>> subscribers_;
  Subscription latest_subscription_ = 0;
};

}  // namespace keyrail
