#pragma once

#include <memory>

#include "document/compile/model.hpp"
#include "store/backend.hpp"

namespace keyrail {

/// One revision of a document, compiled. Immutable: a reader keeps it for as long as it likes.
struct Snapshot {
  Address address;
  Version version;
  Document document;
  Model model;
  /// False if loading rearranged the document, as it does for a camera of format 1, which has its channels'
  /// keys in its header. The next revision cannot then be stored as the difference from this one.
  bool matches_storage = true;
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

/// Compiles what a backend holds. Throws a 500 Problem if it is damaged.
SnapshotPtr snapshot_from(const Address& address, Record record);

/// A new value for Version::tag.
std::string new_tag();

/// The revision that follows `current`, or the first.
SnapshotPtr next_snapshot(const Address& address, const std::optional<Version>& current,
                          const Checked& checked);

/// The write that stores `next` after `current`. If `loaded` is the snapshot of `current`, the write holds
/// only what differs from it. It may also be null or out of date, and the write is then the whole document.
Write write_of(const Snapshot& next, const std::optional<Version>& current, const Snapshot* loaded);

}  // namespace keyrail
