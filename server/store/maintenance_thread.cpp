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
constexpr std::chrono::seconds kLookInterval{1};
/// Reloading holds up the next look at the log.
constexpr std::chrono::milliseconds kLongestReloading{50};

}  // namespace

MaintenanceThread::MaintenanceThread(Store& store)
    : store_(store), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void MaintenanceThread::run(const std::stop_token& stop) {
  pthread_setname_np(pthread_self(), "keyrail-keeper");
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
    if (!has_waited) stopped.wait_for(lock, stop, kTick, [] { return false; });
  }
}

void MaintenanceThread::follow() {
  if (store_.backend().wait_for_news(kTick) || Clock::now() >= next_look_) {
    store_.catch_up();
    next_look_ = Clock::now() + kLookInterval;
    reload_displaced();
  }
}

/// So that what was being read can still be read if the database goes away.
void MaintenanceThread::reload_displaced() {
  const Clock::time_point end = Clock::now() + kLongestReloading;
  for (const Address& address : store_.follower_.take_displaced()) {
    if (Clock::now() > end) return;
    try {
      store_.get(address);
    } catch (const Problem& problem) {
      if (problem.status() != 404) throw;
    }
  }
}

void MaintenanceThread::tidy_memory() {
  if (Clock::now() < next_tidying_) return;
  next_tidying_ = Clock::now() + kTick;
  store_.follower_.cache().reweigh();
  // The allocator keeps what an evicted snapshot held for the thread that made it, which may never need it.
  // So it does with what compiling a large document took.
  constexpr std::size_t kLargeGrowth = std::size_t{8} << 20U;
  const auto usage = store_.cache().usage();
  const bool has_grown = usage.bytes > std::exchange(bytes_, usage.bytes) + kLargeGrowth;
  if (std::exchange(evictions_, usage.evictions) != usage.evictions || has_grown) malloc_trim(0);
}

}  // namespace keyrail
