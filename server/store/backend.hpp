#pragma once

// Durable storage of documents and their history. It knows a document only as a header and pages of keys.

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "document/source/references.hpp"

namespace keyrail {

inline constexpr std::int64_t kKeptRevisions = 100;
inline constexpr std::int64_t kKeptChanges = 100'000;

/// Milliseconds since 1970, the unit of every stored date.
inline std::int64_t now_in_milliseconds() {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(now).count();
}

/// One revision of one document.
struct Version {
  std::int64_t revision = 0;
  std::string tag;  ///< The ETag is made from it. It is random, so no other revision anywhere has it.
  std::int64_t modified = 0;  ///< Milliseconds since 1970.
  std::string summary;        ///< A small JSON object, for lists.
};

/// A document's pages of keys by the name of their channel, each list in order of time. The document's own
/// keys have the empty name.
using PagesByChannel = std::map<std::string, std::vector<KeyPagePtr>>;

/// What is stored for one revision.
struct Record {
  Version version;
  std::string header;
  PagesByChannel pages;
  std::int64_t sequence = 0;  ///< The last number in the change log when this was read.
};

/// An item of a list of documents.
struct Listed {
  std::string id;
  std::optional<std::string> name;  ///< As a JSON string.
  bool is_name_truncated = false;
  Version version;
};

/// When a document was deleted, and how long it is kept. Dates are in milliseconds since 1970.
struct Deletion {
  std::int64_t number = 0;  ///< The sequence number of the change that deleted it.
  std::int64_t date = 0;
  std::int64_t expires = 0;
};

/// A deleted document that can still be restored. One id may have several.
struct Deleted {
  Listed document;
  Deletion deletion;
  std::int64_t earlier = 0;  ///< How many older ones its id has. Only list_deleted() counts them.
};

struct ListQuery {
  Collection collection = Collection::tracks;
  std::string prefix;
  std::string after;
  std::size_t limit = 0;
};

/// Documents to be read as of one instant: those at `addresses`, and all that `lists` match.
struct Selection {
  std::vector<Address> addresses;
  std::vector<ListQuery> lists;
};

/// The current version of a document.
struct Head {
  Address address;
  std::optional<Version> version;  ///< Empty if there is no such document.
};

/// Documents as of one instant.
struct State {
  std::vector<Head> heads;  ///< Those that were asked for, in their order.
  std::map<Address, Version>
      versions;               ///< Those of them that exist, and all that they refer to, however indirectly.
  std::int64_t sequence = 0;  ///< The last number in the change log.
};

/// What a camera needs a document to be, for as long as it refers to it.
enum class LinkKind : std::uint8_t { points, rotation, perspective, orthographic };

inline constexpr auto kLinkKinds = choices<LinkKind>({{"points", LinkKind::points},
                                                      {"rotation", LinkKind::rotation},
                                                      {"perspective", LinkKind::perspective},
                                                      {"orthographic", LinkKind::orthographic}});

struct Link {
  Reference reference;
  LinkKind kind = LinkKind::points;
};

/// What a write does to the pages of one channel.
struct PageChanges {
  std::string channel;          ///< Empty for the document's own keys.
  std::vector<double> dropped;  ///< The start times of the pages that go.
  std::vector<KeyPagePtr> added;
};

struct Write {
  enum class Kind : std::uint8_t {
    replace,   ///< `header` and `pages` are the whole document.
    patch,     ///< `header` and `pages` are what differs from the current revision.
    remove,    ///< Deletes the document, and keeps it until `deletion.expires`.
    purge,     ///< Erases the document, if there is one, and every deleted document of its id.
    undelete,  ///< Brings back the document of `deletion.number`, whose last revision takes the new tag.
  };

  Kind kind = Kind::replace;
  Address address;
  std::string expected_tag;  ///< The current revision's tag, or empty if the id must not be in use.
  Version version;           ///< The version that the write makes, or that it deletes.
  std::optional<std::string> header;
  std::optional<std::string> name;  ///< Given along with the header, if the document has one.
  std::vector<PageChanges> pages;
  /// A purge of an id that is not in use gives the number of the latest deletion that it expects.
  Deletion deletion;
  std::vector<Link> links;  ///< Given along with the header, and for an undelete.
};

/// An entry of the change log. An update also makes one for each camera that depends on the document, with
/// that camera's unchanged revision and tag.
struct Change {
  enum class Kind : std::uint8_t { created, updated, deleted };

  /// Counts up by one in the order of the commits. Restoring a backup makes it jump ahead.
  std::int64_t sequence = 0;
  Address address;
  std::int64_t revision = 0;
  Kind kind = Kind::updated;
  std::string tag;  ///< Of the revision that it made or deleted.
};

inline constexpr auto kChangeKinds = choices<Change::Kind>({{"created", Change::Kind::created},
                                                            {"updated", Change::Kind::updated},
                                                            {"deleted", Change::Kind::deleted}});

/// The document was not in the state that a write expected. Nothing was changed.
class WriteConflict : public std::runtime_error {
 public:
  WriteConflict() : std::runtime_error("Another write came first.") {}
};

/// The database cannot be reached. A client is not told the cause, which may name hosts and users.
class Unreachable : public Problem {
 public:
  explicit Unreachable(
      std::string cause,
      const std::string& detail = "The database cannot be reached. Nothing was changed; try again.")
      : Problem(503, "storage_unavailable", detail), cause_(std::move(cause)) {}

  [[nodiscard]] const std::string& cause() const { return cause_; }

 private:
  std::string cause_;
};

/// The health of a database, as of its last use.
enum class Condition : std::uint8_t { sound, unreachable, damaged };

/// Safe to call from many threads. Every call may wait for the disk, and may throw a Problem with a 5xx
/// status.
class Backend {
 public:
  virtual ~Backend() = default;

  /// The current revision, or the given one while it is kept.
  virtual std::optional<Record> load(const Address& address, std::optional<std::int64_t> revision) = 0;
  /// In the order of the selection, all as of one instant.
  virtual std::vector<Head> heads(const Selection& selection) = 0;
  /// The same, along with what those documents refer to.
  virtual State state(const Selection& selection) = 0;
  /// Sorted by id.
  virtual std::vector<Listed> list(const ListQuery& query) = 0;
  /// Newest first; empty if there is no such document.
  virtual std::vector<Version> revisions(const Address& address) = 0;

  /// The most recently deleted document of each id, sorted by id.
  virtual std::vector<Deleted> list_deleted(const ListQuery& query) = 0;
  /// The deleted documents of one id whose deletions have numbers up to `latest`, newest first.
  virtual std::vector<Deleted> deletions(const Address& address, std::int64_t latest, std::size_t limit) = 0;
  /// The last revision of a deleted document.
  virtual std::optional<Record> load_deleted(const Address& address, std::int64_t deletion) = 0;
  /// Erases a few of the deleted documents that have expired, and says whether there were any. The three
  /// functions above leave those out, whether or not they have been erased yet.
  virtual bool erase_expired() = 0;

  /// Stores all of the writes or none, durably, and returns their entries in the change log. Purging an id
  /// that is not in use makes no entry, since no cache or subscriber holds a deleted document. Throws a
  /// Problem with a 4xx status if a reference would be left dangling, in a cycle, nested too deep, or to a
  /// document of another kind.
  virtual std::vector<Change> commit(std::span<const Write> writes) = 0;

  /// Up to `limit` of the kept changes that follow a sequence number, in order.
  virtual std::vector<Change> changes_after(std::int64_t sequence, std::size_t limit) = 0;
  /// 0 if there has been no change.
  virtual std::int64_t latest_sequence() = 0;

  /// Whether other servers may write here too. Does not wait.
  [[nodiscard]] virtual bool is_shared() const = 0;
  /// Does not wait.
  [[nodiscard]] virtual Condition condition() const = 0;
  /// Waits up to `longest` for another server to commit, and says whether one may have since the last call.
  /// It also reconnects after an outage, which ends Condition::unreachable. Only one thread may call it.
  virtual bool wait_for_commit(std::chrono::milliseconds longest) = 0;
};

}  // namespace keyrail
