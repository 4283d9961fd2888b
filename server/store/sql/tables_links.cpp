// The table `links`: which cameras refer to which documents. A writer holds the database's one write lock, so
// what it finds here stays true until it commits.

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "store/links.hpp"
#include "store/sql/tables.hpp"

namespace keyrail::tables {
namespace {

using sql::Row;
using sql::Session;

std::vector<Address> referred_to_by(Session& db, const std::string& camera) {
  std::vector<Address> addresses;
  db.each("SELECT collection, id FROM links WHERE camera = $1", {camera}, [&](Row row) {
    const std::optional<Collection> collection = collection_named(sql::bytes(row[0]));
    if (!collection) throw sql::storage_damaged("a link leads to no known collection");
    addresses.push_back({*collection, sql::bytes(row[1])});
  });
  return addresses;
}

std::vector<std::string> referrers_of(Session& db, const Address& address) {
  std::vector<std::string> cameras;
  db.each("SELECT camera FROM links WHERE collection = $1 AND id = $2 ORDER BY camera",
          {info(address.collection).plural, address.id},
          [&](Row row) { cameras.push_back(sql::bytes(row[0])); });
  return cameras;
}

/// The longest chains of sequences that lead down from a camera, or up from it.
class Nesting {
 public:
  enum class Way : bool { down, up };

  Nesting(Session& db, Way way) : db_(db), way_(way) {}

  /// In links. The camera must be in no cycle.
  std::size_t from(const std::string& camera) {
    const auto [known, is_new] = lengths_.try_emplace(camera, 0);
    if (!is_new) return known->second;
    std::vector<std::string> next;
    if (way_ == Way::up) {
      next = referrers_of(db_, {Collection::cameras, camera});
    } else {
      for (Address& address : referred_to_by(db_, camera)) {
        if (address.collection == Collection::cameras) next.push_back(std::move(address.id));
      }
    }
    for (const std::string& other : next) known->second = std::max(known->second, from(other) + 1);
    return known->second;
  }

  /// Whether a call of from() came past this camera.
  [[nodiscard]] bool has_reached(const std::string& camera) const { return lengths_.contains(camera); }

 private:
  Session& db_;
  Way way_;
  std::map<std::string, std::size_t> lengths_;
};

void add_links(Session& db, const std::string& camera, std::span<const Link> links) {
  Nesting above(db, Nesting::Way::up);
  Nesting below(db, Nesting::Way::down);
  for (const auto& [reference, kind] : links) {
    const Address& address = reference.address;
    const std::optional<Found> found = find(db, address);
    if (!found) throw unknown_reference(reference);
    if (!is_of_kind(found->version.summary, kind)) {
      throw Problem::in_body(
          "shape_mismatch", reference.pointer,
          in_quotes(address.id) + " has just changed, and is no longer " + std::string(describe(kind)) + ".");
    }
    if (address.collection == Collection::cameras) {
      const std::size_t outer = above.from(camera);
      if (above.has_reached(address.id)) {
        throw Problem::in_body("cycle", reference.pointer,
                               (address.id == camera ? "This shot is the camera itself"
                                                     : in_quotes(address.id) + " plays this camera already") +
                                   ", so it would be its own shot. Choose another camera.");
      }
      if (outer + 1 + below.from(address.id) > kMostNestedSequences)
        throw Problem::in_body("too_deep", reference.pointer, std::string(kNestingRule));
    }
    db.run("INSERT INTO links VALUES ($1, $2, $3, $4)",
           {camera, info(address.collection).plural, address.id, kLinkKinds.name_of(kind)});
  }
}

/// All links to one document are of one kind, which is the document's.
void check_kind_is_kept(Session& db, const Write& write) {
  std::optional<LinkKind> kind;
  db.each("SELECT kind FROM links WHERE collection = $1 AND id = $2 LIMIT 1",
          {info(write.address.collection).plural, write.address.id},
          [&](Row row) { kind = kLinkKinds.find(sql::bytes(row[0])); });
  if (!kind || is_of_kind(write.version.summary, *kind)) return;
  throw still_referred_to(in_quotes(write.address.id) + " must stay " + std::string(describe(*kind)),
                          referrers_of(db, write.address));
}

}  // namespace

void update_links(Session& db, const Write& write, Change::Kind change) {
  const Address& address = write.address;
  if (change == Change::Kind::updated) check_kind_is_kept(db, write);
  if (change == Change::Kind::deleted) {
    if (const std::vector<std::string> cameras = referrers_of(db, address); !cameras.empty())
      throw still_referred_to(in_quotes(address.id) + " cannot be deleted", cameras);
  }
  const bool keeps_links = write.kind == Write::Kind::patch && !write.header;
  if (address.collection != Collection::cameras || keeps_links) return;
  if (change != Change::Kind::created) db.run("DELETE FROM links WHERE camera = $1", {address.id});
  add_links(db, address.id, write.links);
}

std::vector<Address> dependants_of(Session& db, std::span<const Change> changes) {
  std::set<Address> seen;
  std::vector<Address> reached;
  for (const Change& change : changes) {
    seen.insert(change.address);
    if (change.kind == Change::Kind::updated) reached.push_back(change.address);
  }
  const auto changed = std::ssize(reached);
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (std::string& camera : referrers_of(db, reached[i])) {
      Address address{Collection::cameras, std::move(camera)};
      if (seen.insert(address).second) reached.push_back(std::move(address));
    }
  }
  return {reached.begin() + changed, reached.end()};
}

State state(Session& db, const Selection& selection) {
  State found{heads(db, selection), {}, latest_sequence(db)};
  std::vector<std::string> cameras;
  const auto add = [&](const Address& address, const Version& version) {
    if (found.versions.emplace(address, version).second && address.collection == Collection::cameras)
      cameras.push_back(address.id);
  };
  for (const auto& [address, version] : found.heads) {
    if (version) add(address, *version);
  }
  while (!cameras.empty()) {
    const std::string camera = std::move(cameras.back());
    cameras.pop_back();
    for (const Address& address : referred_to_by(db, camera)) {
      const std::optional<Found> head = found.versions.contains(address) ? std::nullopt : find(db, address);
      if (head) add(address, head->version);
    }
  }
  return found;
}

}  // namespace keyrail::tables
