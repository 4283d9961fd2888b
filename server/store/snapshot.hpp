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

  /// A camera with references is loaded with a null model, and is then linked: compiled against what it
  /// refers to. Only linked ones are cached.
  std::vector<Reference> references;
  Referents referents;
  std::string mixed_tag;  ///< Its own tag with a hash of its referents'. Empty until it is linked.

  [[nodiscard]] bool is_ready() const { return references.empty() || !mixed_tag.empty(); }
  /// Stands for the motion, and so changes with anything that the document refers to.
  [[nodiscard]] const std::string& motion_tag() const { return references.empty() ? version.tag : mixed_tag; }
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

/// Compiles what a backend holds, unless it has references. Throws a 500 Problem if it is damaged.
SnapshotPtr snapshot_from(const Address& address, Record record);

/// In both of these, `referents` has a snapshot for each of the camera's references.
std::string mixed_tag(const Version& version, std::span<const SnapshotPtr> referents);
/// Throws a 422 Problem if the camera cannot be compiled against them.
SnapshotPtr linked_snapshot(const Snapshot& written, std::span<const SnapshotPtr> referents, std::string tag);

/// A new value for Version::tag.
std::string new_tag();

/// The revision that follows `current`, or the first. If it has references, it does not count as linked,
/// since they may change before it is committed. `edited` is the snapshot that `checked` is an edit of, if
/// any, and saves counting all its keys again.
SnapshotPtr next_snapshot(const Address& address, const std::optional<Version>& current,
                          const Checked& checked, const Snapshot* edited = nullptr);

/// The write that stores `next` after `current`. If `loaded` is the snapshot of `current`, the write holds
/// only what differs from it. It may also be null or out of date, and the write is then the whole document.
Write write_of(const Snapshot& next, const std::optional<Version>& current, const Snapshot* loaded);

}  // namespace keyrail
