#include "http/worker_pool.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <utility>

namespace keyrail::http {
namespace {

/// A third of a network thread's weight: low enough to give way, high enough never to starve.
constexpr int kExtraNiceness = 5;

/// On Linux, niceness belongs to the calling thread. A refusal costs only latency.
void lower_priority() { setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + kExtraNiceness); }

}  // namespace

WorkerPool::WorkerPool(const char* name, unsigned threads) : idle_threads_(threads) {
  for (unsigned i = 0; i < threads; ++i) {
    threads_.emplace_back([this, name](const std::stop_token& stop) {
      pthread_setname_np(pthread_self(), name);
      lower_priority();
      work(stop);
    });
  }
}

void WorkerPool::submit(std::function<void()> task) {
  {
    const std::scoped_lock lock(mutex_);
    tasks_.push_back(std::move(task));
  }
  ready_.notify_one();
}

std::size_t WorkerPool::backlog() {
  const std::scoped_lock lock(mutex_);
  return tasks_.size() - std::min(tasks_.size(), idle_threads_);
}

void WorkerPool::work(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (ready_.wait(lock, stop, [this] { return !tasks_.empty(); })) {
    std::function<void()> task = std::move(tasks_.front());
    tasks_.pop_front();
    --idle_threads_;
    lock.unlock();
    std::exchange(task, nullptr)();
    lock.lock();
    ++idle_threads_;
  }
}

}  // namespace keyrail::http
