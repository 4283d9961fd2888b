#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <map>
#include <mutex>

#include "store/backend.hpp"

namespace keyrail {

/// The latest entries of the change log, kept in memory, and the subscribers to wake when more come.
class ChangeFeed {
 public:
  using Subscription = std::uint64_t;

  explicit ChangeFeed(std::int64_t latest) : latest_(latest) {}

  [[nodiscard]] std::int64_t latest() const { return latest_; }
  /// Up to `limit` changes that follow a sequence number. Empty if memory does not reach back that far.
  [[nodiscard]] std::optional<std::vector<Change>> after(std::int64_t sequence, std::size_t limit) const;

  /// Takes changes in the order of the log, and wakes every subscriber.
  void publish(std::span<const Change> changes);

  /// Jumps to another position. This is for a log that no longer continues from latest(), because a backup
  /// was restored or the entries in between were pruned.
  void restart_at(std::int64_t sequence);

  /// `wake` must not block or call back into the feed.
  Subscription subscribe(std::function<void()> wake);
  void unsubscribe(Subscription subscription);

 private:
  void wake_all();

  mutable std::mutex mutex_;
  std::atomic<std::int64_t> latest_;
  std::int64_t abandoned_ = 0;  ///< The highest sequence number that was reached before a restart_at().
  std::deque<Change> recent_;   ///< Without gaps, up to latest_.

  std::mutex subscribers_mutex_;
  std::map<Subscription, std::function<void()>> subscribers_;
  Subscription latest_subscription_ = 0;
};

}  // namespace keyrail
