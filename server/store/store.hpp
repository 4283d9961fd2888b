#pragma once

#include <array>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>

#include "store/log_follower.hpp"

namespace keyrail {

class MaintenanceThread;

/// Documents, compiled and ready: a backend, a cache in front of it, and a feed of what changes.
/// Safe to call from many threads. Every function may wait for the disk, except those defined in this header.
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

  static constexpr std::size_t kDefaultCacheBytes = std::size_t{512} << 20U;
  static constexpr std::chrono::days kDefaultRetention{30};

  /// A document that is deleted through this store can be restored for `retention`.
  explicit Store(std::unique_ptr<Backend> backend, std::size_t cache_bytes = kDefaultCacheBytes,
                 std::chrono::milliseconds retention = kDefaultRetention);
  ~Store();
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  [[nodiscard]] Backend& backend() const { return *backend_; }
  [[nodiscard]] const Cache& cache() const { return follower_.cache(); }
  [[nodiscard]] ChangeFeed& feed() { return follower_.feed(); }
  /// A sequence number that is at least that of every write made through this store.
  [[nodiscard]] std::int64_t sequence() const { return follower_.sequence(); }
  /// How many times a document has been read from the backend and compiled.
  [[nodiscard]] std::uint64_t loads() const { return loads_; }

  /// Applies all that other servers have written so far. The maintenance thread does so too, a moment later.
  void catch_up();

  /// Throws a 404 Problem if there is no such document, as do the other functions that need one.
  SnapshotPtr get(const Address& address, std::optional<std::int64_t> revision = {});
  /// For its text and its keys. A camera's model may be null, and what it refers to need not exist.
  SnapshotPtr get_written(const Address& address, std::optional<std::int64_t> revision = {});
  /// Finds the stored documents that a draft or a new revision refers to. It must not outlive the store.
  [[nodiscard]] Resolver resolver();
  /// All as of one instant. Throws a 400 Problem if they would take too much memory together.
  std::vector<SnapshotPtr> get_all(const Selection& selection);

  /// Stores all or none. No two may have the same address.
  std::vector<SnapshotPtr> put(std::span<const Put> puts, const Precondition& precondition = {});
  SnapshotPtr edit(const Address& address, const Precondition& precondition, const Edit& edit);
  /// Stores a kept revision again, as the next one. No limit applies to it, since it was accepted once.
  SnapshotPtr revert(const Address& address, std::int64_t revision, const Precondition& precondition);

  /// Deletes a document. undelete() can bring it back until the retention has passed.
  void remove(const Address& address, const Precondition& precondition);
  /// Erases a document and every deleted one of its id. If the id is not in use, the precondition sees the
  /// version that was deleted last.
  void purge(const Address& address, const Precondition& precondition);
  /// Brings back the document of a deletion, by default the id's latest, with its history. It keeps its
  /// revision's number and gets a new tag. The precondition sees the deleted version. Throws a 409 Problem if
  /// the id is in use.
  SnapshotPtr undelete(const Address& address, std::optional<std::int64_t> deletion,
                       const Precondition& precondition);

 private:
  friend class MaintenanceThread;
  class Reading;
  using Locks = std::array<std::mutex, 64>;

  std::optional<Version> current_version(const Address& address);
  std::optional<Deleted> find_deleted(const Address& address, std::optional<std::int64_t> deletion);
  SnapshotPtr compile(const Address& address, Record record);
  SnapshotPtr load_current(const Address& address);
  SnapshotPtr load_revision(const Address& address, std::int64_t revision);
  /// With the latest of what it refers to.
  SnapshotPtr linked(const SnapshotPtr& written);
  SnapshotPtr snapshot_at(const Address& address, const Version& version);
  static std::mutex& lock_for(Locks& locks, const std::string& id) {
    return locks[std::hash<std::string>{}(id) % locks.size()];
  }

  std::unique_ptr<Backend> backend_;
  std::chrono::milliseconds retention_;
  LogFollower follower_;
  Locks write_locks_;  ///< Writers of one document wait here, so that none compiles in vain.
  Locks load_locks_;   ///< Readers of an uncached document wait here while one of them loads it.
  std::atomic<std::uint64_t> loads_ = 0;
  std::unique_ptr<MaintenanceThread> maintenance_;  // Last, so that it stops first.
};

Problem not_found(const Address& address);

}  // namespace keyrail
