#include "store/cache.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace keyrail {

const Cache::Entry* Cache::entry_of(Collection collection, std::string_view id) const {
  const EntriesById& entries = collections_[static_cast<std::size_t>(collection)];
  const auto found = entries.find(id);
  return found == entries.end() ? nullptr : &found->second;
}

SnapshotPtr Cache::find_locked(Collection collection, std::string_view id) const {
  const Entry* entry = entry_of(collection, id);
  if (entry == nullptr) return nullptr;
  // Written only when it changes, so that the cores that read a busy document do not fight for its cache
  // line.
  if (!entry->was_used.load(std::memory_order_relaxed))
    entry->was_used.store(true, std::memory_order_relaxed);
  return entry->snapshot;
}

SnapshotPtr Cache::find(Collection collection, std::string_view id) const {
  const std::shared_lock lock(mutex_);
  return find_locked(collection, id);
}

std::vector<SnapshotPtr> Cache::find_all(std::span<const Address> addresses) const {
  std::vector<SnapshotPtr> found;
  found.reserve(addresses.size());
  const std::shared_lock lock(mutex_);
  for (const Address& address : addresses) {
    if (!found.emplace_back(find_locked(address.collection, address.id))) return {};
  }
  return found;
}

std::size_t Cache::bytes_of(const Address& address) const {
  const std::shared_lock lock(mutex_);
  const Entry* entry = entry_of(address.collection, address.id);
  return entry == nullptr ? 0 : entry->footprint.bytes();
}

Cache::Usage Cache::usage() const {
  const std::shared_lock lock(mutex_);
  return {ring_.size(), bytes_, evictions_};
}

void Cache::update(std::span<const Update> updates) {
  std::vector<Footprint> footprints;
  for (const Update& update : updates)
    footprints.push_back(update.snapshot ? Footprint(*update.snapshot) : Footprint());
  Discards discards;
  std::unique_lock lock(mutex_);
  const Entry* newest = nullptr;
  for (std::size_t i = 0; i < updates.size(); ++i) {
    if (updates[i].snapshot) {
      newest = &put(updates[i].snapshot, footprints[i], discards);
    } else {
      newest = nullptr;
      erase(updates[i].address, discards);
    }
  }
  evict(newest, discards);
  lock.unlock();
  count_still_held(discards);
}

void Cache::clear() {
  decltype(collections_) discards;
  std::unique_lock lock(mutex_);
  collections_.swap(discards);
  ring_.clear();
  bytes_ = 0;
  lock.unlock();
  for (const EntriesById& entries : discards) {
    for (const auto& [id, entry] : entries) uncached_.add(entry.snapshot, entry.footprint.bytes());
  }
}

void Cache::update_sizes() {
  // The lock is released after each batch, so that readers never wait long.
  constexpr std::size_t kBatch = 64;
  constexpr std::size_t kMostInCall = 4096;
  const std::size_t count = std::min(usage().documents, kMostInCall);
  for (std::size_t done = 0; done < count; done += kBatch) {
    Discards discards;
    std::unique_lock lock(mutex_);
    for (std::size_t i = 0; i < std::min(kBatch, ring_.size()); ++i) {
      Entry& entry = *ring_[next_measured_++ % ring_.size()];
      bytes_ -= entry.footprint.bytes();
      entry.footprint = entry.footprint.updated(entry.snapshot->model);
      bytes_ += entry.footprint.bytes();
    }
    evict(nullptr, discards);
    lock.unlock();
    count_still_held(discards);
  }
}

Cache::Entry& Cache::put(const SnapshotPtr& snapshot, const Footprint& footprint, Discards& discards) {
  // Allocate first, so that running out of memory leaves no entry half made.
  if (ring_.size() == ring_.capacity()) ring_.reserve(2 * ring_.size() + 1);
  discards.emplace_back();
  const auto [place, is_new] = entries_for(snapshot->address).try_emplace(snapshot->address.id);
  Entry& entry = place->second;
  if (is_new) {
    entry.slot = ring_.size();
    ring_.push_back(&entry);
  }
  discards.back() = {std::exchange(entry.snapshot, snapshot), entry.footprint.bytes()};
  bytes_ += footprint.bytes() - std::exchange(entry.footprint, footprint).bytes();
  return entry;
}

void Cache::erase(const Address& address, Discards& discards) {
  const auto found = entries_for(address).find(address.id);
  if (found == entries_for(address).end()) return;
  Entry& entry = found->second;
  discards.emplace_back(entry.snapshot, entry.footprint.bytes());
  bytes_ -= entry.footprint.bytes();
  ring_.back()->slot = entry.slot;
  ring_[entry.slot] = ring_.back();
  ring_.pop_back();
  entries_for(address).erase(found);
}

void Cache::evict(const Entry* spared, Discards& discards) {
  while (bytes_ > budget_ && ring_.size() > 1) {
    // erase() moves the newest entry into the freed slot. The hand then steps past it, so that entry is safe
    // until the hand has gone round once.
    hand_ = (hand_ + 1) % ring_.size();
    const Entry& entry = *ring_[hand_];
    if (&entry == spared || entry.was_used.exchange(false, std::memory_order_relaxed)) continue;
    erase(entry.snapshot->address, discards);
    ++evictions_;
  }
}

void Cache::count_still_held(const Discards& discards) {
  for (const auto& [snapshot, bytes] : discards) {
    if (snapshot.use_count() > 1) uncached_.add(snapshot, bytes);
  }
}

}  // namespace keyrail
