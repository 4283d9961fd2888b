#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <shared_mutex>
#include <span>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "memory/retained_bytes.hpp"
#include "store/footprint.hpp"

namespace keyrail {

/// The current snapshots of the documents in use, within a budget of memory. Its lock is held only to copy or
/// swap pointers. It evicts by the clock (second chance) algorithm, so a read only sets a flag.
class Cache {
 public:
  /// A null snapshot removes the document from the cache.
  struct Update {
    Address address;
    SnapshotPtr snapshot;
  };

  struct Usage {
    std::size_t documents = 0;
    std::size_t bytes = 0;
    std::uint64_t evictions = 0;
  };

  /// One document is kept even if it alone is over the budget.
  explicit Cache(std::size_t budget) : budget_(budget) {}

  /// Null if it is not cached.
  [[nodiscard]] SnapshotPtr find(Collection collection, std::string_view id) const;
  /// All as of one instant; empty if any is not cached.
  [[nodiscard]] std::vector<SnapshotPtr> find_all(std::span<const Address> addresses) const;
  /// 0 if it is not cached. Does not count as a use.
  [[nodiscard]] std::size_t bytes_of(const Address& address) const;

  /// Readers see all of the updates or none.
  void update(std::span<const Update> updates);
  void clear();
  /// Snapshots grow as reads build their tables. Each call measures a batch of them again, the next in turn.
  void update_sizes();

  /// Counts a snapshot that is not in the cache, such as a past revision, for as long as it lives.
  void count_uncached(const SnapshotPtr& snapshot) { uncached_.add(snapshot, Footprint(*snapshot).bytes()); }
  /// The memory of those snapshots, and of the ones that have left the cache but that readers still hold.
  [[nodiscard]] std::size_t uncached_bytes() const { return uncached_.total(); }

  [[nodiscard]] std::size_t budget() const { return budget_; }
  [[nodiscard]] Usage usage() const;

 private:
  struct Entry {
    SnapshotPtr snapshot;
    Footprint footprint;
    std::size_t slot = 0;  ///< Its index in ring_.
    mutable std::atomic<bool> was_used = false;
  };
  struct Hash {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)
    std::size_t operator()(std::string_view id) const { return std::hash<std::string_view>{}(id); }
  };
  using EntriesById = std::unordered_map<std::string, Entry, Hash, std::equal_to<>>;
  /// Snapshots that were removed, with their bytes, to be freed once the lock is released.
  using Discards = std::vector<std::pair<SnapshotPtr, std::size_t>>;

  [[nodiscard]] const Entry* entry_of(Collection collection, std::string_view id) const;
  [[nodiscard]] SnapshotPtr find_locked(Collection collection, std::string_view id) const;
  EntriesById& entries_for(const Address& address) {
    return collections_[static_cast<std::size_t>(address.collection)];
  }
  Entry& put(const SnapshotPtr& snapshot, const Footprint& footprint, Discards& discards);
  void erase(const Address& address, Discards& discards);
  void evict(const Entry* spared, Discards& discards);
  void count_still_held(const Discards& discards);

  mutable std::shared_mutex mutex_;
  std::array<EntriesById, kCollections.size()> collections_;
  std::vector<Entry*> ring_;
  std::size_t hand_ = 0;
  std::size_t next_measured_ = 0;
  std::size_t budget_;
  std::size_t bytes_ = 0;
  std::uint64_t evictions_ = 0;
  RetainedBytes uncached_;
};

}  // namespace keyrail
