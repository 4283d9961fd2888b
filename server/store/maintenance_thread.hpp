#pragma once

#include <chrono>
#include <thread>

#include "store/store.hpp"

namespace keyrail {

/// A thread that looks after a store for as long as it lives: it follows what other servers write, reconnects
/// after an outage, keeps the cache within its budget as snapshots grow, and erases expired documents.
class MaintenanceThread {
 public:
  explicit MaintenanceThread(Store& store);

 private:
  using Clock = std::chrono::steady_clock;

  void run(const std::stop_token& stop);
  /// Waits briefly for another server to commit, and applies what it wrote.
  void follow();
  void reload_invalidated();
  void tidy_memory();
  void erase_expired();

  Store& store_;
  Clock::time_point next_poll_;
  Clock::time_point next_tidying_;
  Clock::time_point next_erasing_;
  std::uint64_t evictions_ = 0;
  std::size_t bytes_ = 0;
  bool is_failing_ = false;
  std::jthread thread_;  // Last, so that it is joined first.
};

}  // namespace keyrail
