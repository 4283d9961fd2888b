#pragma once

#include <chrono>
#include <thread>

#include "store/store.hpp"

namespace keyrail {

/// A thread that looks after a store for as long as it lives: it follows what other servers write, reconnects
/// to a database that went away, and holds the cache to its budget as snapshots grow.
class MaintenanceThread {
 public:
  explicit MaintenanceThread(Store& store);

 private:
  using Clock = std::chrono::steady_clock;

  void run(const std::stop_token& stop);
  /// Waits up to a tick for news.
  void follow();
  void reload_displaced();
  void tidy_memory();

  Store& store_;
  Clock::time_point next_look_;
  Clock::time_point next_tidying_;
  std::uint64_t evictions_ = 0;
  std::size_t bytes_ = 0;
  bool is_failing_ = false;
  std::jthread thread_;  // Last, so that it is joined first.
};

}  // namespace keyrail
