#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <vector>

namespace keyrail {

/// The memory of shared objects that their main owner has let go of, but that others still keep alive.
/// Safe to use from many threads.
class RetainedBytes {
 public:
  /// Counts `bytes` until the object is destroyed.
  void add(std::weak_ptr<const void> object, std::size_t bytes);

  /// Takes time in proportion to the number of objects.
  [[nodiscard]] std::size_t total() const;

 private:
  struct Entry {
    std::weak_ptr<const void> object;
    std::size_t bytes;
  };

  void forget_destroyed() const;

  mutable std::mutex mutex_;
  mutable std::vector<Entry> entries_;
};

}  // namespace keyrail
