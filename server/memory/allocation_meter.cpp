#include "memory/allocation_meter.hpp"

#include <malloc.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define KEYRAIL_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define KEYRAIL_SANITIZED
#endif
#endif

namespace keyrail {

/// The C library's heap, with each block reported to the thread's meter.
struct MeteredHeap {
  [[gnu::tls_model("initial-exec")]] static inline thread_local AllocationMeter* meter = nullptr;

  static void* allocate(std::size_t size) {
    if (meter != nullptr && is_too_large(size)) throw BlockTooLarge();
    void* block = std::malloc(std::max<std::size_t>(size, 1));
    if (block == nullptr) throw std::bad_alloc();
    if (meter != nullptr) meter->bytes_ += cost_of(block);
    return block;
  }

  static void release(void* block) {
    if (meter != nullptr && block != nullptr) meter->bytes_ -= cost_of(block);
    std::free(block);
  }

 private:
  /// The allocator keeps each block's size in front of it.
  static std::ptrdiff_t cost_of(void* block) {
    return static_cast<std::ptrdiff_t>(malloc_usable_size(block) + sizeof(std::size_t));
  }

  static bool is_too_large(std::size_t size) {
    const std::ptrdiff_t held = std::max<std::ptrdiff_t>(meter->bytes_, 0);
    return std::cmp_greater(size, std::max(meter->limit_ - held, 2 * held));
  }
};

AllocationMeter::AllocationMeter(std::ptrdiff_t limit)
    : older_(std::exchange(MeteredHeap::meter, this)), limit_(limit) {}

AllocationMeter::~AllocationMeter() { MeteredHeap::meter = older_; }

#ifdef KEYRAIL_SANITIZED
bool AllocationMeter::is_available() { return false; }
#else
bool AllocationMeter::is_available() { return true; }
#endif

}  // namespace keyrail

#ifndef KEYRAIL_SANITIZED
// The standard library's array and nothrow forms call these. Over-aligned types are rare, and not counted.
void* operator new(std::size_t size) { return keyrail::MeteredHeap::allocate(size); }
void operator delete(void* block) noexcept { keyrail::MeteredHeap::release(block); }
void operator delete(void* block, std::size_t /*size*/) noexcept { keyrail::MeteredHeap::release(block); }
#endif
