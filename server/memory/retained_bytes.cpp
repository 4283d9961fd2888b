#include "memory/retained_bytes.hpp"

#include <utility>

namespace keyrail {

void RetainedBytes::add(std::weak_ptr<const void> object, std::size_t bytes) {
  const std::scoped_lock lock(mutex_);
  if (entries_.size() == entries_.capacity()) {
    forget_destroyed();
    entries_.reserve(2 * entries_.size() + 1);  // So that the next sweep is as many additions away.
  }
  entries_.push_back({std::move(object), bytes});
}

std::size_t RetainedBytes::total() const {
  const std::scoped_lock lock(mutex_);
  forget_destroyed();
  std::size_t bytes = 0;
  for (const Entry& entry : entries_) bytes += entry.bytes;
  return bytes;
}

void RetainedBytes::forget_destroyed() const {
  std::erase_if(entries_, [](const Entry& entry) { return entry.object.expired(); });
}

}  // namespace keyrail
