#pragma once

#include <array>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>

namespace keyrail::http {

/// A server's current load, and counts of its replies. Safe to use from many threads.
class Metrics {
 public:
  /// The upper bounds of the buckets of durations. One more bucket takes the rest.
  static constexpr std::array<std::int64_t, 12> kBucketMicroseconds{
      100, 250, 500, 1'000, 2'500, 10'000, 25'000, 100'000, 250'000, 1'000'000, 2'500'000, 10'000'000};

  struct Totals {
    std::map<int, std::uint64_t> by_status;
    std::array<std::uint64_t, kBucketMicroseconds.size() + 1> by_duration{};
    double seconds = 0;
  };

  /// Takes no lock, and writes only to memory that the calling thread rarely shares.
  void count_reply(int status, std::chrono::nanoseconds taken);
  [[nodiscard]] Totals totals() const;

  std::atomic<std::size_t> connections = 0;
  std::atomic<std::size_t> bytes_in_flight = 0;
  std::atomic<std::size_t> waiting_jobs = 0;
  std::atomic<std::uint64_t> refused_for_bytes = 0;
  std::atomic<std::uint64_t> dropped_connections = 0;  ///< Closed to make room for others.

 private:
  static constexpr int kFirstStatus = 200;
  static constexpr int kLastStatus = 511;
  static constexpr std::size_t kCacheLine = 64;

  struct alignas(kCacheLine) Shard {
    std::array<std::atomic<std::uint64_t>, kBucketMicroseconds.size() + 1> by_duration{};
    std::atomic<std::uint64_t> nanoseconds = 0;
    std::array<std::atomic<std::uint64_t>, kLastStatus - kFirstStatus + 1> by_status{};
  };

  std::array<Shard, 32> shards_;
};

}  // namespace keyrail::http
