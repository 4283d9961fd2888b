#pragma once

// Plain loops that the compiler vectorises. A loop's body calls the same inline function that computes a
// single sample, and nothing is fused or reordered, so every lane has the bits that the single sample has.

#include <cstddef>
#include <span>

namespace keyrail {

/// How many doubles fit in the widest SIMD register that this CPU has, as Highway sees it.
std::size_t simd_lanes();

/// The most that simd_lanes() can be.
inline constexpr std::size_t kWidestVector = 8;

/// A loop that has room to run on to this count is spared its slow remainder.
constexpr std::size_t in_whole_vectors(std::size_t count) {
  return (count + kWidestVector - 1) / kWidestVector * kWidestVector;
}

/// How many numbers, from the first on, are at least `low` and less than `high`.
std::size_t count_within(std::span<const double> numbers, double low, double high);

namespace simd_detail {

/// `body` is a copy, so no store can alias what it has captured.
template <class Body>
[[gnu::always_inline]] inline void loop(std::size_t count, Body body) {
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
  for (std::size_t i = 0; i < count; ++i) body(i);
}

template <class Body>
[[gnu::flatten]] void loop_on_any_cpu(std::size_t count, const Body& body) {
  loop(count, body);
}

#ifdef __x86_64__
template <class Body>
[[gnu::flatten, gnu::target("avx2")]] void loop_on_avx2(std::size_t count, const Body& body) {
  loop(count, body);
}

template <class Body>
[[gnu::flatten, gnu::target("avx512f,avx512vl,avx512dq,avx512bw")]] void loop_on_avx512(std::size_t count,
                                                                                        const Body& body) {
  loop(count, body);
}
#endif

}  // namespace simd_detail

/// Calls body(i) for each i below `count`, compiled for the widest instructions that this CPU has. No call
/// may read what another writes. To be vectorised, the body must capture by value, and have no library call
/// and no branch that cannot become a choice between two values.
template <class Body>
void simd_for(std::size_t count, const Body& body) {
#ifdef __x86_64__
  constexpr std::size_t kAvx2Lanes = 4;
  const std::size_t lanes = count < kAvx2Lanes ? 1 : simd_lanes();
  if (lanes > kAvx2Lanes) return simd_detail::loop_on_avx512(count, body);
  if (lanes == kAvx2Lanes) return simd_detail::loop_on_avx2(count, body);
#endif
  simd_detail::loop_on_any_cpu(count, body);
}

}  // namespace keyrail
