#include "store/cache.hpp"

#include <mutex>
#include <utility>

namespace keyrail {

SnapshotPtr Cache::find_locked(Collection collection, std::string_view id) const {
  const Shelf& entries = shelves_[static_cast<std::size_t>(collection)];
  const auto found = entries.find(id);
  return found == entries.end() ? nullptr : found->second.snapshot;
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

Cache::Ticket Cache::begin_load(const Address& address) {
  const std::scoped_lock lock(mutex_);
  Entry& entry = shelf(address)[address.id];
  if (entry.ticket == 0 && !entry.is_being_written) entry.ticket = ++latest_ticket_;
  return entry.ticket;
}

void Cache::end_load(const Address& address, Ticket ticket, SnapshotPtr snapshot) {
  const std::scoped_lock lock(mutex_);
  const auto found = shelf(address).find(address.id);
  if (ticket == 0 || found == shelf(address).end() || found->second.ticket != ticket ||
      found->second.snapshot)
    return;
  if (snapshot) {
    found->second.snapshot = std::move(snapshot);
  } else {
    shelf(address).erase(found);
  }
}

void Cache::begin_write(std::span<const Write> writes) {
  const std::scoped_lock lock(mutex_);
  for (const Write& write : writes) {
    Entry& entry = shelf(write.address)[write.address.id];
    entry.ticket = 0;
    entry.is_being_written = true;
  }
}

void Cache::end_write(std::span<const Write> writes, std::vector<SnapshotPtr> snapshots) {
  // The old snapshots end up in the vector, and so are freed outside the lock.
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; i < writes.size(); ++i) {
    const Address& address = writes[i].address;
    Entry& entry = shelf(address)[address.id];
    entry.is_being_written = false;
    entry.snapshot.swap(snapshots[i]);
    if (!entry.snapshot) shelf(address).erase(address.id);
  }
}

}  // namespace keyrail
