#include "store/maintenance_thread.hpp"

#include <malloc.h>
#include <pthread.h>
#include <spdlog/spdlog.h>

#include <condition_variable>
#include <mutex>
#include <utility>

namespace keyrail {
namespace {

constexpr std::chrono::milliseconds kTick{200};
/// The log is read this often even with no notification, which may have been lost.
constexpr std::chrono::seconds kPollInterval{1};
/// Reloading stops after this long, since the log is not being read meanwhile.
constexpr std::chrono::milliseconds kLongestReloading{50};
/// How often to look for deleted documents that have expired.
constexpr std::chrono::minutes kErasingInterval{1};

}  // namespace

MaintenanceThread::MaintenanceThread(Store& store)
    : store_(store), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void MaintenanceThread::run(const std::stop_token& stop) {
  pthread_setname_np(pthread_self(), "keyrail-store");
  std::mutex mutex;
  std::condition_variable_any stopped;
  std::unique_lock lock(mutex);
  while (!stop.stop_requested()) {
    bool has_waited = false;
    try {
      tidy_memory();
      if (store_.backend().is_shared()) {
        follow();
        has_waited = true;
      }
      if (std::exchange(is_failing_, false)) spdlog::info("The database is back");
    } catch (const Unreachable& error) {
      if (!std::exchange(is_failing_, true))
        spdlog::error("The database cannot be reached: {}. Cached documents are still served.",
                      error.cause());
    } catch (const std::exception& error) {
      if (!std::exchange(is_failing_, true)) spdlog::error("Cannot follow the database: {}", error.what());
    }
    erase_expired();
    if (!has_waited) stopped.wait_for(lock, stop, kTick, [] { return false; });
  }
}

void MaintenanceThread::follow() {
  if (store_.backend().wait_for_commit(kTick) || Clock::now() >= next_poll_) {
    store_.catch_up();
    next_poll_ = Clock::now() + kPollInterval;
    reload_invalidated();
  }
}

/// Loads the cached documents that other servers have changed, so that they can be served during an outage.
void MaintenanceThread::reload_invalidated() {
  const Clock::time_point end = Clock::now() + kLongestReloading;
  for (const Address& address : store_.follower_.take_invalidated()) {
    if (Clock::now() > end) return;
    try {
      store_.get(address);
    } catch (const Problem& problem) {
      if (problem.status() != 404) throw;
    }
  }
}

void MaintenanceThread::erase_expired() {
  if (Clock::now() < next_erasing_ || store_.backend().condition() != Condition::sound) return;
  next_erasing_ = Clock::now() + kErasingInterval;
  try {
    if (store_.backend().erase_expired()) next_erasing_ = Clock::now();  // There may be more.
  } catch (const std::exception& error) {
    spdlog::warn("Cannot erase expired documents now, and will try again: {}", error.what());
  }
}

void MaintenanceThread::tidy_memory() {
  if (Clock::now() < next_tidying_) return;
  next_tidying_ = Clock::now() + kTick;
  store_.follower_.cache().update_sizes();
  // malloc keeps freed memory for the thread that allocated it, which may never need it again. Give it back
  // to the system after an eviction, and after a large document has been compiled.
  constexpr std::size_t kLargeGrowth = std::size_t{8} << 20U;
  const auto usage = store_.cache().usage();
  const bool has_grown = usage.bytes > std::exchange(bytes_, usage.bytes) + kLargeGrowth;
  if (std::exchange(evictions_, usage.evictions) != usage.evictions || has_grown) malloc_trim(0);
}

}  // namespace keyrail
