#include "store/reading.hpp"

#include <utility>

#include "memory/allocation_meter.hpp"

namespace keyrail {
namespace {

/// One request may load this many bytes of documents at once, even if the cache is smaller.
constexpr std::size_t kLeastSelectionBytes = std::size_t{256} << 20U;

}  // namespace

Store::Reading::Reading(Store& store, const Selection& selection, SnapshotPtr loaded)
    : store_(store), state_(store.backend().state(selection)), loaded_(std::move(loaded)) {}

SnapshotPtr Store::Reading::get(const Address& address) {
  const auto version = state_.versions.find(address);
  if (version == state_.versions.end()) return nullptr;
  // The entry is null until it is linked, which also ends a cycle in a damaged database.
  const auto [entry, is_new] = linked_.try_emplace(address);
  if (!is_new) return entry->second;
  if (const std::size_t most = std::max(store_.cache().budget(), kLeastSelectionBytes); bytes_ > most) {
    throw Problem(400, "too_much",
                  "Together these documents take over " + std::to_string(most >> 20U) +
                      " MiB of memory. Ask for fewer at once, or raise --cache-mb.");
  }
  const bool is_loaded = loaded_ && loaded_->version.tag == version->second.tag;
  const SnapshotPtr written = is_loaded ? loaded_ : store_.snapshot_at(address, version->second);
  if (!written) throw WriteConflict();
  entry->second = link(written);
  bytes_ += Footprint(*entry->second).own_bytes();
  return entry->second;
}

SnapshotPtr Store::Reading::link(const SnapshotPtr& written) {
  if (written->references.empty()) return written;
  std::vector<SnapshotPtr> referents;
  for (const Reference& reference : written->references) {
    if (!referents.emplace_back(get(reference.address))) {
      throw unknown_reference(
          reference, "It was deleted after revision " + std::to_string(written->version.revision) + " of " +
                         in_quotes(written->address.id) + " was written. Restore it first.");
    }
  }
  std::string tag = mixed_tag(written->version, referents);
  if (written->mixed_tag == tag) return written;

  const Address& address = written->address;
  const std::scoped_lock loading(lock_for(store_.load_locks_, address.id));
  if (SnapshotPtr cached = store_.cache().find(address.collection, address.id);
      cached && cached->mixed_tag == tag)
    return cached;
  const AllocationMeter not_the_requests;
  SnapshotPtr snapshot = linked_snapshot(*written, referents, std::move(tag));
  const auto head = state_.versions.find(address);
  if (head != state_.versions.end() && head->second.tag == written->version.tag) {
    // A change to any of its referents is in the log as a change to it, so the cache drops it in time.
    store_.follower_.admit(snapshot, state_.sequence);
  } else {
    store_.follower_.cache().count_uncached(snapshot);
  }
  return snapshot;
}

}  // namespace keyrail
