#pragma once

#include <array>
#include <cstdint>
#include <shared_mutex>
#include <span>
#include <string_view>
#include <unordered_map>

#include "store/snapshot.hpp"

namespace keyrail {

/// The current snapshots of the documents in use. Its lock is held only to copy or swap pointers.
class Cache {
 public:
  /// Lets a snapshot that was read from storage in, unless a write has touched its document meanwhile.
  using Ticket = std::uint64_t;

  /// Null if it is not here.
  [[nodiscard]] SnapshotPtr find(Collection collection, std::string_view id) const;
  /// All from one state; empty if any is not here.
  [[nodiscard]] std::vector<SnapshotPtr> find_all(std::span<const Address> addresses) const;

  /// Each call must be followed by end_load(), with a null snapshot if there is none.
  Ticket begin_load(const Address& address);
  void end_load(const Address& address, Ticket ticket, SnapshotPtr snapshot);

  /// Brackets a commit; one at a time. Readers see the old snapshots until all the new ones replace them at
  /// once. A null snapshot forgets its document, which is right both for a removal and for a commit that
  /// failed.
  void begin_write(std::span<const Write> writes);
  void end_write(std::span<const Write> writes, std::vector<SnapshotPtr> snapshots);

 private:
  struct Entry {
    SnapshotPtr snapshot;
    Ticket ticket = 0;
    bool is_being_written = false;
  };
  struct Hash {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)
    std::size_t operator()(std::string_view id) const { return std::hash<std::string_view>{}(id); }
  };
  using Shelf = std::unordered_map<std::string, Entry, Hash, std::equal_to<>>;

  [[nodiscard]] SnapshotPtr find_locked(Collection collection, std::string_view id) const;
  Shelf& shelf(const Address& address) { return shelves_[static_cast<std::size_t>(address.collection)]; }

  mutable std::shared_mutex mutex_;
  std::array<Shelf, kCollections.size()> shelves_;
  Ticket latest_ticket_ = 0;
};

}  // namespace keyrail
