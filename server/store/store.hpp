#pragma once

#include <array>
#include <functional>
#include <memory>
#include <mutex>

#include "store/cache.hpp"
#include "store/change_feed.hpp"

namespace keyrail {

/// Documents, compiled and ready: a backend, a cache in front of it, and a feed of what changes.
/// Safe to call from many threads. Only cache() and feed() never wait for the disk.
class Store {
 public:
  /// Sees the current version, if there is one, and throws to refuse the write.
  using Precondition = std::function<void(const std::optional<Version>&)>;
  /// Makes the next revision, or nothing if there is no change. It may be called again if another write comes
  /// first.
  using Edit = std::function<std::optional<Checked>(const Snapshot&)>;

  struct Put {
    std::string id;
    Checked checked;
  };

  explicit Store(std::unique_ptr<Backend> backend);

  [[nodiscard]] Backend& backend() const { return *backend_; }
  [[nodiscard]] const Cache& cache() const { return cache_; }
  [[nodiscard]] ChangeFeed& feed() { return feed_; }

  /// Throws a 404 Problem, like all below that need the document.
  SnapshotPtr get(const Address& address, std::optional<std::int64_t> revision = {});
  /// All from one state.
  std::vector<SnapshotPtr> get_all(const Selection& selection);

  /// Stores all or none. No two may have the same address.
  std::vector<SnapshotPtr> put(std::span<const Put> puts, const Precondition& precondition = {});
  SnapshotPtr edit(const Address& address, const Precondition& precondition, const Edit& edit);
  void remove(const Address& address, const Precondition& precondition);

 private:
  SnapshotPtr load(const Address& address, std::optional<std::int64_t> revision);
  void commit(std::span<const Write> writes, std::vector<SnapshotPtr> snapshots);
  /// Writers of one document queue here, rather than each compile and then lose the race.
  std::mutex& turn_of(const std::string& id) { return turns_[std::hash<std::string>{}(id) % turns_.size()]; }

  std::unique_ptr<Backend> backend_;
  Cache cache_;
  ChangeFeed feed_;
  std::array<std::mutex, 64> turns_;
  std::mutex commit_mutex_;
};

Problem not_found(const Address& address);

}  // namespace keyrail
