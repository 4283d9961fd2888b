#pragma once

#include <array>
#include <functional>
#include <memory>
#include <mutex>

#include "store/log_follower.hpp"

namespace keyrail {

class MaintenanceThread;

/// Documents, compiled and ready: a backend, a cache in front of it, and a feed of what changes.
/// Safe to call from many threads. Only the functions defined here never wait for the disk.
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

  explicit Store(std::unique_ptr<Backend> backend, std::size_t cache_bytes = kDefaultCacheBytes);
  ~Store();
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  [[nodiscard]] Backend& backend() const { return *backend_; }
  [[nodiscard]] const Cache& cache() const { return follower_.cache(); }
  [[nodiscard]] ChangeFeed& feed() { return follower_.feed(); }
  /// A place in the change log that is at or past every write made through this store.
  [[nodiscard]] std::int64_t sequence() const { return follower_.sequence(); }
  /// How many times a document has been read from the backend and compiled.
  [[nodiscard]] std::uint64_t loads() const { return loads_; }

  /// Takes in all that other servers have written so far. That also happens unasked, a moment later.
  void catch_up();

  /// Throws a 404 Problem, like all below that need the document.
  SnapshotPtr get(const Address& address, std::optional<std::int64_t> revision = {});
  /// All from one state. Throws a 400 Problem if they would take too much memory together.
  std::vector<SnapshotPtr> get_all(const Selection& selection);

  /// Stores all or none. No two may have the same address.
  std::vector<SnapshotPtr> put(std::span<const Put> puts, const Precondition& precondition = {});
  SnapshotPtr edit(const Address& address, const Precondition& precondition, const Edit& edit);
  void remove(const Address& address, const Precondition& precondition);

 private:
  friend class MaintenanceThread;
  using Turns = std::array<std::mutex, 64>;

  SnapshotPtr compile(const Address& address, Record record);
  SnapshotPtr load_current(const Address& address);
  SnapshotPtr load_revision(const Address& address, std::int64_t revision);
  SnapshotPtr snapshot_at(const Address& address, const Version& version);
  static std::mutex& turn_of(Turns& turns, const std::string& id) {
    return turns[std::hash<std::string>{}(id) % turns.size()];
  }

  std::unique_ptr<Backend> backend_;
  LogFollower follower_;
  Turns write_turns_;  ///< Writers of one document queue here, rather than each compile and lose the race.
  Turns load_turns_;   ///< Likewise readers, so that one of them loads it for all.
  std::atomic<std::uint64_t> loads_ = 0;
  std::unique_ptr<MaintenanceThread> maintenance_;  // Last, so that it stops first.
};

Problem not_found(const Address& address);

}  // namespace keyrail
