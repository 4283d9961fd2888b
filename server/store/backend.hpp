#pragma once

// Durable storage of documents and their history. It knows a document only as a header and pages of keys.

#include <chrono>
#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

inline constexpr std::int64_t kKeptRevisions = 100;
inline constexpr std::int64_t kKeptChanges = 100'000;

struct Address {
  Collection collection = Collection::tracks;
  std::string id;

  auto operator<=>(const Address&) const = default;
};

/// One revision of one document.
struct Version {
  std::int64_t revision = 0;
  std::string tag;            ///< Random, so never that of any other revision, even in a restored copy.
  std::int64_t modified = 0;  ///< Milliseconds since 1970.
  std::string summary;        ///< A small JSON object, for lists.
};

struct Record {
  Version version;
  std::string header;
  std::vector<KeyPagePtr> pages;  ///< In order.
  std::int64_t sequence = 0;      ///< Where the change log ended when this was read.
};

struct Listed {
  std::string id;
  std::optional<std::string> name;  ///< As a JSON string.
  Version version;
};

struct ListQuery {
  Collection collection = Collection::tracks;
  std::string prefix;
  std::string after;
  std::size_t limit = 0;
};

/// Documents to be seen at one instant: by address, and all of a collection that `lists` match.
struct Selection {
  std::vector<Address> addresses;
  std::vector<ListQuery> lists;
};

struct Head {
  Address address;
  std::optional<Version> version;  ///< Empty if there is no such document.
};

struct Write {
  enum class Kind : std::uint8_t {
    replace,  ///< `header` and `added` are the whole document.
    patch,    ///< They change the current revision, which loses the pages that start at `dropped`.
    remove,
  };

  Kind kind = Kind::replace;
  Address address;
  std::string expected_tag;  ///< Of the current revision; empty if there must be none.
  Version version;           ///< The new one. For a removal, only its revision and time count.
  std::optional<std::string> header;
  std::optional<std::string> name;  ///< Goes with the header.
  std::vector<double> dropped;
  std::vector<KeyPagePtr> added;
};

/// An entry of the change log.
struct Change {
  enum class Kind : std::uint8_t { created, updated, deleted };

  std::int64_t sequence = 0;  ///< Counts up by one in the order of the commits. A restore leaps ahead.
  Address address;
  std::int64_t revision = 0;
  Kind kind = Kind::updated;
  std::string tag;  ///< Of the revision that it made or deleted.
};

inline constexpr auto kChangeKinds = choices<Change::Kind>({{"created", Change::Kind::created},
                                                            {"updated", Change::Kind::updated},
                                                            {"deleted", Change::Kind::deleted}});

/// A write's expected tag was not the current one. Nothing was changed.
class WriteConflict : public std::runtime_error {
 public:
  WriteConflict() : std::runtime_error("Another write came first.") {}
};

/// The database cannot be reached. A client is told only that; the cause may name hosts and users.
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

/// What the last use of a database showed.
enum class Condition : std::uint8_t { sound, unreachable, damaged };

/// Safe to call from many threads. Every call may wait for the disk, and may throw a Problem with a 5xx
/// status.
class Backend {
 public:
  virtual ~Backend() = default;

  /// The current revision, or the given one while it is kept.
  virtual std::optional<Record> load(const Address& address, std::optional<std::int64_t> revision) = 0;
  /// In the order of the selection, all from one state.
  virtual std::vector<Head> heads(const Selection& selection) = 0;
  /// By id.
  virtual std::vector<Listed> list(const ListQuery& query) = 0;
  /// Newest first; empty if there is no such document.
  virtual std::vector<Version> revisions(const Address& address) = 0;

  /// All of the writes or none, durable by the time that it returns their entries in the change log.
  virtual std::vector<Change> commit(std::span<const Write> writes) = 0;

  /// Up to `limit` of the kept changes that follow a sequence number, in order.
  virtual std::vector<Change> changes_after(std::int64_t sequence, std::size_t limit) = 0;
  /// 0 if there has been no change.
  virtual std::int64_t latest_sequence() = 0;

  /// Whether other servers may write here too. Does not wait.
  [[nodiscard]] virtual bool is_shared() const = 0;
  /// Does not wait.
  [[nodiscard]] virtual Condition condition() const = 0;
  /// For a shared backend, and one thread: says whether another server may have committed since the last
  /// call, waiting a while for that. It is also what ends Condition::unreachable.
  virtual bool wait_for_news(std::chrono::milliseconds longest) = 0;
};

}  // namespace keyrail
