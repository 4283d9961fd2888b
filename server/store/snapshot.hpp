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
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

/// Compiles what a backend holds. Throws a 500 Problem if it is damaged.
SnapshotPtr snapshot_from(const Address& address, Record record);

/// The revision that follows `current`, or the first.
SnapshotPtr next_snapshot(const Address& address, const std::optional<Version>& current,
                          const Checked& checked);

/// The write that stores `next` after `current`. Given what `current` holds, it is only the difference.
Write write_of(const Snapshot& next, const std::optional<Version>& current, const Document* held);

}  // namespace keyrail
