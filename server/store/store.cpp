#include "store/store.hpp"

#include <utility>

namespace keyrail {
namespace {

template <class Attempt>
auto until_no_conflict(const Attempt& attempt) {
  constexpr int kMostAttempts = 50;
  for (int attempts = 1;; ++attempts) {
    try {
      return attempt();
    } catch (const WriteConflict&) {
      if (attempts == kMostAttempts) throw Problem(503, "busy", "Other writes keep coming first. Try again.");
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

Store::Store(std::unique_ptr<Backend> backend)
    : backend_(std::move(backend)), feed_(backend_->latest_sequence()) {}

SnapshotPtr Store::load(const Address& address, std::optional<std::int64_t> revision) {
  std::optional<Record> record = backend_->load(address, revision);
  return record ? snapshot_from(address, std::move(*record)) : nullptr;
}

SnapshotPtr Store::get(const Address& address, std::optional<std::int64_t> revision) {
  SnapshotPtr snapshot = cache_.find(address.collection, address.id);
  if (revision) {
    if (!snapshot || snapshot->version.revision != revision) snapshot = load(address, revision);
    if (snapshot) return snapshot;
    const std::vector<Version> kept = backend_->revisions(address);
    if (kept.empty()) throw not_found(address);
    throw Problem(404, "revision_not_found",
                  in_quotes(address.id) + " has no revision " + std::to_string(*revision) + ". Those from " +
                      std::to_string(kept.back().revision) + " to " + std::to_string(kept.front().revision) +
                      " are kept.");
  }
  if (snapshot) return snapshot;
  const Cache::Ticket ticket = cache_.begin_load(address);
  try {
    snapshot = load(address, std::nullopt);
  } catch (...) {
    cache_.end_load(address, ticket, nullptr);
    throw;
  }
  cache_.end_load(address, ticket, snapshot);
  if (!snapshot) throw not_found(address);
  return snapshot;
}

std::vector<SnapshotPtr> Store::get_all(const Selection& selection) {
  return until_no_conflict([&] {
    std::vector<SnapshotPtr> snapshots;
    for (const auto& [address, version] : backend_->heads(selection)) {
      if (!version) throw not_found(address);
      SnapshotPtr snapshot;
      try {
        snapshot = get(address);
      } catch (const Problem& problem) {
        if (problem.status() != 404) throw;
      }
      // A write has come since the heads were read, but history still has the state that they name.
      if (!snapshot || snapshot->version.tag != version->tag) snapshot = load(address, version->revision);
      if (!snapshot || snapshot->version.tag != version->tag) throw WriteConflict();
      snapshots.push_back(std::move(snapshot));
    }
    return snapshots;
  });
}

void Store::commit(std::span<const Write> writes, std::vector<SnapshotPtr> snapshots) {
  const std::scoped_lock lock(commit_mutex_);
  cache_.begin_write(writes);
  std::vector<Change> changes;
  try {
    changes = backend_->commit(writes);
  } catch (...) {
    cache_.end_write(writes, std::vector<SnapshotPtr>(writes.size()));
    throw;
  }
  cache_.end_write(writes, std::move(snapshots));
  feed_.publish(changes);
}

std::vector<SnapshotPtr> Store::put(std::span<const Put> puts, const Precondition& precondition) {
  if (puts.empty()) return {};
  Selection selection;
  for (const Put& put : puts) selection.addresses.push_back({put.checked.document.collection, put.id});
  const std::scoped_lock turn(turn_of(puts.front().id));
  return until_no_conflict([&] {
    std::vector<Write> writes;
    std::vector<SnapshotPtr> snapshots;
    for (const auto& [address, version] : backend_->heads(selection)) {
      if (precondition) precondition(version);
      const SnapshotPtr held = cache_.find(address.collection, address.id);
      const bool is_current = held && version && held->version.tag == version->tag;
      snapshots.push_back(next_snapshot(address, version, puts[snapshots.size()].checked));
      writes.push_back(write_of(*snapshots.back(), version, is_current ? &held->document : nullptr));
    }
    commit(writes, snapshots);
    return snapshots;
  });
}

SnapshotPtr Store::edit(const Address& address, const Precondition& precondition, const Edit& edit) {
  const std::scoped_lock turn(turn_of(address.id));
  return until_no_conflict([&] {
    SnapshotPtr current = get(address);
    if (precondition) precondition(current->version);
    const std::optional<Checked> checked = edit(*current);
    if (!checked) return current;
    SnapshotPtr next = next_snapshot(address, current->version, *checked);
    commit(std::array{write_of(*next, current->version, &current->document)}, {next});
    return next;
  });
}

void Store::remove(const Address& address, const Precondition& precondition) {
  const std::scoped_lock turn(turn_of(address.id));
  until_no_conflict([&] {
    const std::optional<Version> version = backend_->heads({{address}}).front().version;
    if (!version) throw not_found(address);
    if (precondition) precondition(version);
    commit(std::array{Write{Write::Kind::remove, address, version->tag, *version}}, {nullptr});
  });
}

}  // namespace keyrail
