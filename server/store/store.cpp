#include "store/store.hpp"

#include <random>
#include <thread>
#include <utility>

#include "memory/allocation_meter.hpp"
#include "store/links.hpp"
#include "store/maintenance_thread.hpp"
#include "store/reading.hpp"

namespace keyrail {
namespace {

/// Waits for a random time. Otherwise, of two servers that race for a document, the slower would never win.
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

std::string path_of(const Address& address) {
  return "/v1/" + std::string(info(address.collection).plural) + '/' + address.id;
}

/// `kept` is newest first, and empty if there is no such document.
Problem revision_not_found(const Address& address, std::int64_t revision, const std::vector<Version>& kept) {
  if (kept.empty()) return not_found(address);
  return {404, "revision_not_found",
          in_quotes(address.id) + " has no revision " + std::to_string(revision) + ". Those from " +
              std::to_string(kept.back().revision) + " to " + std::to_string(kept.front().revision) +
              " are kept."};
}

Problem nothing_to_restore(const Address& address, std::optional<std::int64_t> deletion) {
  const CollectionInfo& collection = info(address.collection);
  return {404, "not_found",
          "There is no deleted " + std::string(collection.singular) + ' ' + in_quotes(address.id) +
              (deletion ? " with the deletion number " + std::to_string(*deletion) : "") +
              ". It may have expired or been purged. GET /v1/" + std::string(collection.plural) +
              "?deleted=true lists what can be restored."};
}

Problem id_in_use(const Address& address, const std::optional<Deleted>& deleted) {
  const std::string cure =
      deleted
          ? "To bring back the deleted one, first delete the one that has its id, and then POST " +
                path_of(address) + "/restore?deletion=" + std::to_string(deleted->deletion.number) + "."
          : "To go back to one of its earlier revisions, POST " + path_of(address) + "/restore?revision=N.";
  return {409, "id_taken", "The id " + in_quotes(address.id) + " is in use. " + cure};
}

}  // namespace

Problem not_found(const Address& address) {
  const CollectionInfo& collection = info(address.collection);
  return {404, "not_found",
          "There is no " + std::string(collection.singular) + ' ' + in_quotes(address.id) + ". GET /v1/" +
              std::string(collection.plural) +
              " lists what there is, and with ?deleted=true what can be restored."};
}

Store::Store(std::unique_ptr<Backend> backend, std::size_t cache_bytes, std::chrono::milliseconds retention)
    : backend_(std::move(backend)),
      retention_(retention),
      follower_(*backend_, cache_bytes),
      maintenance_(std::make_unique<MaintenanceThread>(*this)) {}

Store::~Store() = default;

void Store::catch_up() { follower_.catch_up(); }

std::optional<Version> Store::current_version(const Address& address) {
  return backend_->heads({{address}}).front().version;
}

/// With no number, the id's latest deletion.
std::optional<Deleted> Store::find_deleted(const Address& address, std::optional<std::int64_t> deletion) {
  std::vector<Deleted> found = backend_->deletions(address, deletion.value_or(INT64_MAX), 1);
  if (found.empty() || (deletion && found.front().deletion.number != deletion)) return std::nullopt;
  return std::move(found.front());
}

SnapshotPtr Store::compile(const Address& address, Record record) {
  ++loads_;
  return snapshot_from(address, std::move(record));
}

SnapshotPtr Store::load_revision(const Address& address, std::int64_t revision) {
  const AllocationMeter not_the_requests;  // No request's limit on memory may refuse a load.
  std::optional<Record> record = backend_->load(address, revision);
  if (!record) return nullptr;
  SnapshotPtr snapshot = compile(address, std::move(*record));
  follower_.cache().count_uncached(snapshot);
  return snapshot;
}

SnapshotPtr Store::load_current(const Address& address) {
  if (SnapshotPtr cached = cache().find(address.collection, address.id)) return cached;
  const std::scoped_lock loading(lock_for(load_locks_, address.id));
  if (SnapshotPtr cached = cache().find(address.collection, address.id)) return cached;
  const AllocationMeter not_the_requests;
  std::optional<Record> record = backend_->load(address, std::nullopt);
  if (!record) return nullptr;
  const std::int64_t sequence = record->sequence;
  SnapshotPtr snapshot = compile(address, std::move(*record));
  if (snapshot->is_ready()) follower_.admit(snapshot, sequence);
  return snapshot;
}

SnapshotPtr Store::linked(const SnapshotPtr& written) {
  if (written->is_ready()) return written;
  Selection selection{{written->address}};
  for (const Reference& reference : written->references) selection.addresses.push_back(reference.address);
  return until_no_conflict([&] { return Reading(*this, selection).link(written); });
}

SnapshotPtr Store::get(const Address& address, std::optional<std::int64_t> revision) {
  const SnapshotPtr written = get_written(address, revision);
  if (revision || written->is_ready()) return linked(written);
  // The camera itself is read again in the instant of its referents, in case it has just changed.
  SnapshotPtr snapshot = until_no_conflict([&] { return Reading(*this, {{address}}, written).get(address); });
  if (!snapshot) throw not_found(address);
  return snapshot;
}

Resolver Store::resolver() {
  return [this](std::span<const Reference> references) {
    Selection selection;
    for (const Reference& reference : references) selection.addresses.push_back(reference.address);
    return until_no_conflict([&] {
      Reading reading(*this, selection);
      Referents referents;
      for (const Address& address : selection.addresses) {
        if (const SnapshotPtr snapshot = reading.get(address)) referents.emplace(address, snapshot->model);
      }
      return referents;
    });
  };
}

SnapshotPtr Store::get_written(const Address& address, std::optional<std::int64_t> revision) {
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
  throw revision_not_found(address, *revision, kept);
}

/// Null if that version is no longer kept.
SnapshotPtr Store::snapshot_at(const Address& address, const Version& version) {
  SnapshotPtr snapshot = load_current(address);
  // If the tags differ, the cache is behind or a later write has come. The history has the version anyway.
  if (!snapshot || snapshot->version.tag != version.tag) snapshot = load_revision(address, version.revision);
  return snapshot && snapshot->version.tag == version.tag ? snapshot : nullptr;
}

std::vector<SnapshotPtr> Store::get_all(const Selection& selection) {
  return until_no_conflict([&] {
    Reading reading(*this, selection);
    std::vector<SnapshotPtr> snapshots;
    for (const Head& head : reading.heads()) {
      if (!snapshots.emplace_back(reading.get(head.address))) throw not_found(head.address);
    }
    return snapshots;
  });
}

std::vector<SnapshotPtr> Store::put(std::span<const Put> puts, const Precondition& precondition) {
  if (puts.empty()) return {};
  Selection selection;
  for (const Put& put : puts) selection.addresses.push_back({put.checked.document.collection, put.id});
  const std::scoped_lock writing(lock_for(write_locks_, puts.front().id));
  return until_no_conflict([&] {
    std::vector<Write> writes;
    std::vector<SnapshotPtr> snapshots;
    for (const auto& [address, version] : backend_->heads(selection)) {
      if (precondition) precondition(version);
      const SnapshotPtr cached = cache().find(address.collection, address.id);
      snapshots.push_back(next_snapshot(address, version, puts[snapshots.size()].checked));
      writes.push_back(write_of(*snapshots.back(), version, cached.get()));
    }
    follower_.commit(writes, snapshots);
    return snapshots;
  });
}

SnapshotPtr Store::edit(const Address& address, const Precondition& precondition, const Edit& edit) {
  const std::scoped_lock writing(lock_for(write_locks_, address.id));
  bool is_retry = false;
  return until_no_conflict([&] {
    // The precondition must be checked against the database's revision, which may be newer than the cached
    // one.
    if (backend_->is_shared() || std::exchange(is_retry, true)) catch_up();
    SnapshotPtr current = get(address);
    if (precondition) precondition(current->version);
    const std::optional<Checked> checked = edit(*current);
    if (!checked) return current;
    SnapshotPtr next = next_snapshot(address, current->version, *checked, current.get());
    follower_.commit(std::array{write_of(*next, current->version, current.get())}, {&next, 1});
    return next;
  });
}

SnapshotPtr Store::revert(const Address& address, std::int64_t revision, const Precondition& precondition) {
  const std::scoped_lock writing(lock_for(write_locks_, address.id));
  return until_no_conflict([&] {
    const std::optional<Version> version = current_version(address);
    if (!version) throw not_found(address);
    if (precondition) precondition(version);
    // Not from the cache, which may still hold a deleted document of this id. The current revision is not
    // loaded either, so this also repairs a document whose current revision is damaged.
    const SnapshotPtr written = load_revision(address, revision);
    if (!written) throw revision_not_found(address, revision, backend_->revisions(address));
    const SnapshotPtr past = linked(written);
    SnapshotPtr next = next_snapshot(
        address, version, {.document = past->document, .model = past->model, .referents = past->referents});
    const SnapshotPtr cached = cache().find(address.collection, address.id);
    follower_.commit(std::array{write_of(*next, version, cached.get())}, {&next, 1});
    return next;
  });
}

void Store::remove(const Address& address, const Precondition& precondition) {
  const std::scoped_lock writing(lock_for(write_locks_, address.id));
  until_no_conflict([&] {
    const std::optional<Version> version = current_version(address);
    if (!version) throw not_found(address);
    if (precondition) precondition(version);
    Write write{Write::Kind::remove, address, version->tag, *version};
    write.deletion.date = now_in_milliseconds();
    write.deletion.expires = write.deletion.date + retention_.count();
    follower_.commit({&write, 1}, {});
  });
}

void Store::purge(const Address& address, const Precondition& precondition) {
  const std::scoped_lock writing(lock_for(write_locks_, address.id));
  until_no_conflict([&] {
    Write write{Write::Kind::purge, address};
    if (const std::optional<Version> version = current_version(address)) {
      write.version = *version;
      write.expected_tag = version->tag;
    } else if (const std::optional<Deleted> deleted = find_deleted(address, std::nullopt)) {
      write.version = deleted->document.version;
      write.deletion = deleted->deletion;
    } else if (current_version(address)) {
      throw WriteConflict();  // Another server has restored it between the two reads above.
    } else {
      throw not_found(address);
    }
    if (precondition) precondition(write.version);
    follower_.commit({&write, 1}, {});
  });
}

SnapshotPtr Store::undelete(const Address& address, std::optional<std::int64_t> deletion,
                            const Precondition& precondition) {
  const std::scoped_lock writing(lock_for(write_locks_, address.id));
  return until_no_conflict([&] {
    const std::optional<Deleted> deleted = find_deleted(address, deletion);
    if (current_version(address)) throw id_in_use(address, deleted);
    if (!deleted) throw nothing_to_restore(address, deletion);
    if (precondition) precondition(deleted->document.version);
    const AllocationMeter not_the_requests;
    std::optional<Record> record = backend_->load_deleted(address, deleted->deletion.number);
    if (!record) throw WriteConflict();
    // With its old tag, a write that was prepared before the delete would pass its If-Match.
    record->version.tag = new_tag();
    SnapshotPtr snapshot = linked(compile(address, std::move(*record)));
    Write write{Write::Kind::undelete, address, "", snapshot->version};
    write.links = links_of(snapshot->document, snapshot->referents);
    write.deletion = deleted->deletion;
    follower_.commit({&write, 1}, {&snapshot, 1});
    return snapshot;
  });
}

}  // namespace keyrail
