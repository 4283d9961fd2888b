#pragma once

#include <atomic>
#include <mutex>

#include "store/cache.hpp"
#include "store/change_feed.hpp"

namespace keyrail {

/// Keeps a cache and a feed at one place in a backend's change log, and moves them along it together, a whole
/// commit at a time. So every cached snapshot is the one that was current at feed().latest(), whichever
/// server wrote it. Safe to call from many threads.
class LogFollower {
 public:
  /// The backend must outlive this.
  LogFollower(Backend& backend, std::size_t cache_bytes);

  [[nodiscard]] Cache& cache() { return cache_; }
  [[nodiscard]] const Cache& cache() const { return cache_; }
  [[nodiscard]] ChangeFeed& feed() { return feed_; }
  /// At or past every commit made through this.
  [[nodiscard]] std::int64_t sequence() const { return std::max(committed_.load(), feed_.latest()); }

  /// Commits writes, with the snapshots that they make. A failure leaves the cache as it was.
  void commit(std::span<const Write> writes, std::span<const SnapshotPtr> snapshots);

  /// Caches a snapshot that was current when the log ended at `sequence`, if it still is.
  void admit(const SnapshotPtr& snapshot, std::int64_t sequence);

  /// Moves to the end of the log.
  void catch_up();

  /// The small documents that other servers' changes have put out of the cache since the last call.
  std::vector<Address> take_displaced();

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

  std::mutex mutex_;        ///< For the place in the log, and all below.
  std::string latest_tag_;  ///< Of the change at that place.
  /// The snapshots of the commit under way, by tag: another thread may be the first to find it in the log.
  std::unordered_map<std::string, SnapshotPtr> expected_;
  std::vector<Address> displaced_;
};

}  // namespace keyrail
