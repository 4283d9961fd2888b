#pragma once

#include "store/snapshot.hpp"

namespace keyrail {

/// An estimate of the bytes of memory that a snapshot holds now. It grows as reads build tables of distances
/// or a surface's search tree.
class Footprint {
 public:
  Footprint() = default;
  /// Takes time in proportion to the snapshot's pages.
  explicit Footprint(const Snapshot& snapshot);

  [[nodiscard]] std::size_t bytes() const { return own_bytes() + held_; }
  /// Without what it keeps alive of the documents that it refers to.
  [[nodiscard]] std::size_t own_bytes() const { return fixed_ + grown_; }
  /// This estimate with the tables that the model has built since it was made. Takes a constant time.
  [[nodiscard]] Footprint updated(const Model& model) const;

 private:
  std::size_t fixed_ = 0;
  std::size_t grown_ = 0;
  std::size_t held_ = 0;
};

}  // namespace keyrail
