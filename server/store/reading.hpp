#pragma once

#include <map>

#include "store/store.hpp"

namespace keyrail {

/// Reads documents, and all that they refer to, as of one instant. It holds no lock while it loads a
/// reference. Its functions throw WriteConflict if a version that it needs is no longer kept, and a new
/// Reading must then be made.
class Store::Reading {
 public:
  /// `loaded` may be a snapshot that the caller has already, which spares loading it again.
  Reading(Store& store, const Selection& selection, SnapshotPtr loaded = nullptr);

  [[nodiscard]] const std::vector<Head>& heads() const { return state_.heads; }
  /// Linked, or null if there is no such document. It must be in the selection, or referred to from there.
  SnapshotPtr get(const Address& address);
  /// Compiles any revision of a camera against what it refers to, which must be in the selection.
  SnapshotPtr link(const SnapshotPtr& written);

 private:
  Store& store_;
  State state_;
  SnapshotPtr loaded_;
  std::map<Address, SnapshotPtr> linked_;
  std::size_t bytes_ = 0;
};

}  // namespace keyrail
