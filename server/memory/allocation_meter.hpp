#pragma once

#include <cstddef>
#include <limits>
#include <new>

namespace keyrail {

/// Thrown in place of allocating one block that is too large for the thread's AllocationMeter.
class BlockTooLarge : public std::bad_alloc {};

/// Counts the memory that the calling thread takes with `new` and gives back with `delete`, for as long as
/// the meter lives. Only the newest meter on a thread counts, so an inner one hides work from an outer one.
/// A program that uses this class has its global `operator new` and `operator delete` replaced.
///
/// The meter does not enforce a limit on small blocks: its owner should look at bytes() at safe points.
/// Throwing from any allocation would end the program, because some destructors allocate (nlohmann's does).
class AllocationMeter {
 public:
  /// A block is refused if it would take the count past `limit` and is also more than twice the count. No
  /// destructor asks for such a block; a size read from a damaged file does.
  explicit AllocationMeter(std::ptrdiff_t limit = std::numeric_limits<std::ptrdiff_t>::max());
  ~AllocationMeter();
  AllocationMeter(const AllocationMeter&) = delete;
  AllocationMeter& operator=(const AllocationMeter&) = delete;

  /// Bytes allocated less bytes freed. Negative if the thread has mostly freed older memory.
  [[nodiscard]] std::ptrdiff_t bytes() const { return bytes_; }

  /// False under a sanitizer, which needs its own `operator new`. Every meter then stays at zero.
  [[nodiscard]] static bool is_available();

 private:
  friend struct MeteredHeap;

  AllocationMeter* older_;
  std::ptrdiff_t limit_;
  mutable std::ptrdiff_t bytes_ = 0;
};

}  // namespace keyrail
