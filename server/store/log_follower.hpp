#pragma once

#include <atomic>
#include <mutex>

#include "store/cache.hpp"
#include "store/change_feed.hpp"

namespace keyrail {

/// Applies a backend's change log to a cache and a feed together, a whole commit at a time. So every cached
/// snapshot is the one that was current at feed().latest(), whichever server wrote it. Safe to call from many
/// threads.
class LogFollower {
 public:
  /// The backend must outlive this.
  LogFollower(Backend& backend, std::size_t cache_bytes);

  [[nodiscard]] Cache& cache() { return cache_; }
  [[nodiscard]] const Cache& cache() const { return cache_; }
  [[nodiscard]] ChangeFeed& feed() { return feed_; }
  /// A sequence number that is at least that of every commit made through this.
  [[nodiscard]] std::int64_t sequence() const { return std::max(committed_.load(), feed_.latest()); }

  /// Commits writes, with the snapshots that they make. A failure leaves the cache as it was.
  void commit(std::span<const Write> writes, std::span<const SnapshotPtr> snapshots);

  /// Caches a snapshot that was current when the log ended at `sequence`, if it still is.
  void admit(const SnapshotPtr& snapshot, std::int64_t sequence);

  /// Applies every change up to the end of the log.
  void catch_up();

  /// The small documents that other servers' changes have put out of the cache since the last call.
  std::vector<Address> take_invalidated();

 private:
  void catch_up_locked();
  void follow_own(std::span<const Change> changes);
  void apply(std::span<const Change> changes);
  void start_over();

  Backend& backend_;
  Cache cache_;
  ChangeFeed feed_{0};
  std::atomic<std::int64_t> committed_ = 0;
  std::mutex commit_mutex_;

  std::mutex mutex_;        ///< Guards the position in the log, and the members below.
  std::string latest_tag_;  ///< The tag of the change that was applied last.
  /// The snapshots of the commit under way, by tag: another thread may be the first to find it in the log.
  std::unordered_map<std::string, SnapshotPtr> expected_;
  std::vector<Address> invalidated_;
};

}  // namespace keyrail
