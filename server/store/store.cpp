#include "store/store.hpp"

#include <random>
#include <thread>
#include <utility>

#include "store/maintenance_thread.hpp"

namespace keyrail {
namespace {

/// What one request may hold in memory at once, however small the cache is.
constexpr std::size_t kLeastSelectionBytes = std::size_t{256} << 20U;

/// Servers that race for one document must fall out of step, or the slower would never win.
void back_off(int attempts) {
  thread_local std::minstd_rand random{std::random_device{}()};
  std::this_thread::sleep_for(std::chrono::microseconds(random() % (500U * static_cast<unsigned>(attempts))));
}

template <class Attempt>
auto until_no_conflict(const Attempt& attempt) {
  constexpr int kMostAttempts = 50;
  for (int attempts = 1;; ++attempts) {
    try {
      return attempt();
    } catch (const WriteConflict&) {
      if (attempts == kMostAttempts) throw Problem(503, "busy", "Other writes keep coming first. Try again.");
      back_off(attempts);
    }
  }
}

}  // namespace

Problem not_found(const Address& address) {
  const CollectionInfo& collection = info(address.collection);
  return {404, "not_found",
          "There is no " + std::string(collection.singular) + ' ' + in_quotes(address.id) + ". GET /v1/" +
              std::string(collection.plural) + " lists what there is."};
}

Store::Store(std::unique_ptr<Backend> backend, std::size_t cache_bytes)
    : backend_(std::move(backend)),
      follower_(*backend_, cache_bytes),
      maintenance_(std::make_unique<MaintenanceThread>(*this)) {}

Store::~Store() = default;

void Store::catch_up() { follower_.catch_up(); }

SnapshotPtr Store::compile(const Address& address, Record record) {
  ++loads_;
  return snapshot_from(address, std::move(record));
}

SnapshotPtr Store::load_revision(const Address& address, std::int64_t revision) {
  std::optional<Record> record = backend_->load(address, revision);
  return record ? compile(address, std::move(*record)) : nullptr;
}

SnapshotPtr Store::load_current(const Address& address) {
  if (SnapshotPtr cached = cache().find(address.collection, address.id)) return cached;
  const std::scoped_lock turn(turn_of(load_turns_, address.id));
  if (SnapshotPtr cached = cache().find(address.collection, address.id)) return cached;
  std::optional<Record> record = backend_->load(address, std::nullopt);
  if (!record) return nullptr;
  const std::int64_t sequence = record->sequence;
  SnapshotPtr snapshot = compile(address, std::move(*record));
  follower_.admit(snapshot, sequence);
  return snapshot;
}

SnapshotPtr Store::get(const Address& address, std::optional<std::int64_t> revision) {
  if (!revision) {
    if (SnapshotPtr snapshot = load_current(address)) return snapshot;
    throw not_found(address);
  }
  SnapshotPtr cached = cache().find(address.collection, address.id);
  if (cached && cached->version.revision == revision) return cached;
  const std::vector<Version> kept = backend_->revisions(address);
  if (kept.empty()) throw not_found(address);
  // A client that pins the newest revision is then served from the cache.
  SnapshotPtr snapshot = kept.front().revision == revision ? snapshot_at(address, kept.front())
                                                           : load_revision(address, *revision);
  if (snapshot) return snapshot;
  throw Problem(404, "revision_not_found",
                in_quotes(address.id) + " has no revision " + std::to_string(*revision) + ". Those from " +
                    std::to_string(kept.back().revision) + " to " + std::to_string(kept.front().revision) +
                    " are kept.");
}

/// Null if that version is no longer kept.
SnapshotPtr Store::snapshot_at(const Address& address, const Version& version) {
  SnapshotPtr snapshot = load_current(address);
  // The cache is a moment behind or a write has come since, but history has the version either way.
  if (!snapshot || snapshot->version.tag != version.tag) snapshot = load_revision(address, version.revision);
  return snapshot && snapshot->version.tag == version.tag ? snapshot : nullptr;
}

std::vector<SnapshotPtr> Store::get_all(const Selection& selection) {
  const std::size_t most_bytes = std::max(cache().budget(), kLeastSelectionBytes);
  return until_no_conflict([&] {
    std::vector<SnapshotPtr> snapshots;
    std::size_t bytes = 0;
    for (const auto& [address, version] : backend_->heads(selection)) {
      if (!version) throw not_found(address);
      if (bytes > most_bytes) {
        throw Problem(400, "too_much",
                      "Together these documents take over " + std::to_string(most_bytes >> 20U) +
                          " MiB of memory. Ask for fewer at once, or raise --cache-mb.");
      }
      if (!snapshots.emplace_back(snapshot_at(address, *version))) throw WriteConflict();
      bytes += Footprint(*snapshots.back()).bytes();
    }
    return snapshots;
  });
}

std::vector<SnapshotPtr> Store::put(std::span<const Put> puts, const Precondition& precondition) {
  if (puts.empty()) return {};
  Selection selection;
  for (const Put& put : puts) selection.addresses.push_back({put.checked.document.collection, put.id});
  const std::scoped_lock turn(turn_of(write_turns_, puts.front().id));
  return until_no_conflict([&] {
    std::vector<Write> writes;
    std::vector<SnapshotPtr> snapshots;
    for (const auto& [address, version] : backend_->heads(selection)) {
      if (precondition) precondition(version);
      const SnapshotPtr held = cache().find(address.collection, address.id);
      const bool is_current = held && version && held->version.tag == version->tag;
      snapshots.push_back(next_snapshot(address, version, puts[snapshots.size()].checked));
      writes.push_back(write_of(*snapshots.back(), version, is_current ? &held->document : nullptr));
    }
    follower_.commit(writes, snapshots);
    return snapshots;
  });
}

SnapshotPtr Store::edit(const Address& address, const Precondition& precondition, const Edit& edit) {
  const std::scoped_lock turn(turn_of(write_turns_, address.id));
  bool is_retry = false;
  return until_no_conflict([&] {
    // The precondition must be held against the database's revision, not one that the cache still has.
    if (backend_->is_shared() || std::exchange(is_retry, true)) catch_up();
    SnapshotPtr current = get(address);
    if (precondition) precondition(current->version);
    const std::optional<Checked> checked = edit(*current);
    if (!checked) return current;
    SnapshotPtr next = next_snapshot(address, current->version, *checked);
    follower_.commit(std::array{write_of(*next, current->version, &current->document)}, {&next, 1});
    return next;
  });
}

void Store::remove(const Address& address, const Precondition& precondition) {
  const std::scoped_lock turn(turn_of(write_turns_, address.id));
  until_no_conflict([&] {
    const std::optional<Version> version = backend_->heads({{address}}).front().version;
    if (!version) throw not_found(address);
    if (precondition) precondition(version);
    follower_.commit(std::array{Write{Write::Kind::remove, address, version->tag, *version}}, {});
  });
}

}  // namespace keyrail
