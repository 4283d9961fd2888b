#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace keyrail::http {

/// Threads that take tasks in order, and give way to the network threads when cores are short.
class WorkerPool {
 public:
  /// `name` is a literal of at most 15 characters, shown by debuggers and top.
  WorkerPool(const char* name, unsigned threads);

  /// `task` must not throw.
  void submit(std::function<void()> task);

  /// How many tasks are waiting because every thread is busy.
  [[nodiscard]] std::size_t backlog();

  /// Finishes the tasks given so far and ends the threads.
  void join() { threads_.clear(); }

 private:
  void work(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any ready_;
  std::deque<std::function<void()>> tasks_;
  std::size_t idle_threads_;
  std::vector<std::jthread> threads_;  // Last, so that they are joined first.
};

}  // namespace keyrail::http
