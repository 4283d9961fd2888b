#include "http/metrics.hpp"

#include <algorithm>

namespace keyrail::http {

void Metrics::count_reply(int status, std::chrono::nanoseconds taken) {
  static std::atomic<std::size_t> threads_seen = 0;
  thread_local const std::size_t thread_number = threads_seen++;
  Shard& shard = shards_[thread_number % shards_.size()];
  std::size_t bucket = 0;
  while (bucket < kBucketMicroseconds.size() &&
         taken > std::chrono::microseconds(kBucketMicroseconds[bucket]))
    ++bucket;
  const auto row = static_cast<std::size_t>(std::clamp(status, kFirstStatus, kLastStatus) - kFirstStatus);
  shard.by_status[row].fetch_add(1, std::memory_order_relaxed);
  shard.by_duration[bucket].fetch_add(1, std::memory_order_relaxed);
  shard.nanoseconds.fetch_add(static_cast<std::uint64_t>(taken.count()), std::memory_order_relaxed);
}

Metrics::Totals Metrics::totals() const {
  Totals totals;
  for (const Shard& shard : shards_) {
    int status = kFirstStatus;
    for (const std::atomic<std::uint64_t>& count : shard.by_status) {
      if (count > 0) totals.by_status[status] += count;
      ++status;
    }
    for (std::size_t i = 0; i < shard.by_duration.size(); ++i) totals.by_duration[i] += shard.by_duration[i];
    totals.seconds +=
        std::chrono::duration<double>(std::chrono::nanoseconds(shard.nanoseconds.load())).count();
  }
  return totals;
}

}  // namespace keyrail::http
