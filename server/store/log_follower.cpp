#include "store/log_follower.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {
namespace {

/// A cached document that another server changes is reloaded ahead of its next read, if it has at most this
/// many bytes and fewer than this many documents are waiting for that.
constexpr std::size_t kLargestReloaded = std::size_t{4} << 20U;
constexpr std::size_t kMostReloaded = 1024;

/// Whether it is only something that a cached camera refers to that has changed. One change may have
/// thousands of those, so they wait for their next read.
bool is_indirect(const Cache& cache, const Change& change) {
  const SnapshotPtr cached = cache.find(change.address.collection, change.address.id);
  return cached && cached->version.tag == change.tag;
}

}  // namespace

LogFollower::LogFollower(Backend& backend, std::size_t cache_bytes) : backend_(backend), cache_(cache_bytes) {
  start_over();
}

void LogFollower::commit(std::span<const Write> writes, std::span<const SnapshotPtr> snapshots) {
  const std::scoped_lock writing(commit_mutex_);
  decltype(expected_) expected;
  for (const SnapshotPtr& snapshot : snapshots) {
    if (snapshot->references.empty()) expected.emplace(snapshot->version.tag, snapshot);
  }
  std::unique_lock lock(mutex_);
  expected_.swap(expected);
  lock.unlock();
  std::vector<Change> changes;
  try {
    changes = backend_.commit(writes);
  } catch (...) {
    lock.lock();
    expected_.clear();
    throw;
  }
  if (!changes.empty()) committed_ = changes.back().sequence;
  lock.lock();
  if (!changes.empty()) follow_own(changes);
  expected_.clear();
}

/// Applies a commit of this server. It is durable already, so an error here must not fail the request.
void LogFollower::follow_own(std::span<const Change> changes) {
  try {
    // A shared database may have been restored or have failed over, which only reading its log can show.
    if (!backend_.is_shared() && changes.front().sequence == feed_.latest() + 1) {
      apply(changes);
    } else {
      catch_up_locked();
    }
  } catch (const std::exception&) {
    // Drop the written documents from the cache, so that no read sees them as they were before the write.
    // The next catch_up() does the rest.
    std::vector<Cache::Update> forgotten;
    for (const Change& change : changes) forgotten.push_back({change.address, nullptr});
    cache_.update(forgotten);
  }
}

void LogFollower::admit(const SnapshotPtr& snapshot, std::int64_t sequence) {
  const std::scoped_lock lock(mutex_);
  if (feed_.latest() < sequence) catch_up_locked();
  const std::optional<std::vector<Change>> since = feed_.after(sequence, kKeptChanges);
  if (!since || std::ranges::count(*since, snapshot->address, &Change::address) > 0) return;
  cache_.update(std::array{Cache::Update{snapshot->address, snapshot}});
}

void LogFollower::catch_up() {
  const std::scoped_lock lock(mutex_);
  catch_up_locked();
}

void LogFollower::catch_up_locked() {
  // The change that was applied last is read again. If it is gone or another has its number, the log has
  // been restored, cut back by a failover, or pruned past this place.
  const std::int64_t place = feed_.latest();
  const std::vector<Change> changes = backend_.changes_after(place - 1, kKeptChanges);
  const bool is_same_log = place == 0 ? changes.empty() || changes.front().sequence == 1
                                      : !changes.empty() && changes.front().sequence == place &&
                                            changes.front().tag == latest_tag_;
  if (is_same_log) {
    apply(std::span(changes).subspan(place == 0 ? 0 : 1));
  } else {
    start_over();
  }
}

void LogFollower::apply(std::span<const Change> changes) {
  if (changes.empty()) return;
  std::vector<Cache::Update> updates;
  for (const Change& change : changes) {
    Cache::Update& update = updates.emplace_back(Cache::Update{change.address, nullptr});
    if (change.kind == Change::Kind::deleted) continue;
    if (const auto own = expected_.find(change.tag); own != expected_.end()) {
      update.snapshot = own->second;
    } else if (const std::size_t bytes = cache_.bytes_of(change.address);
               bytes > 0 && bytes <= kLargestReloaded && invalidated_.size() < kMostReloaded &&
               !is_indirect(cache_, change)) {
      invalidated_.push_back(change.address);
    }
  }
  // The cache first, so that whoever hears of a change can read it.
  cache_.update(updates);
  latest_tag_ = changes.back().tag;
  feed_.publish(changes);
}

void LogFollower::start_over() {
  const std::vector<Change> last = backend_.changes_after(backend_.latest_sequence() - 1, 1);
  cache_.clear();
  committed_ = 0;
  latest_tag_ = last.empty() ? "" : last.front().tag;
  feed_.restart_at(last.empty() ? 0 : last.front().sequence);
}

std::vector<Address> LogFollower::take_invalidated() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(invalidated_, {});
}

}  // namespace keyrail
