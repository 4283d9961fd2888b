#pragma once

namespace keyrail {

/// Lets a caller stop work that takes too long. While one lives, the library's long loops on its thread call
/// look() now and then. What that throws reaches the caller, and leaves every compiled object sound.
/// Only the newest on a thread looks, and this class itself never objects.
class WorkWatch {
 public:
  WorkWatch();
  virtual ~WorkWatch();
  WorkWatch(const WorkWatch&) = delete;
  WorkWatch& operator=(const WorkWatch&) = delete;

  /// For a step of a long loop, which takes about a microsecond or some hundreds.
  static void step();
  /// Comes before a long set-up, or before waiting for another thread that is doing it. It calls look() at
  /// once.
  static void before_set_up();

 private:
  virtual void look() const {}

  const WorkWatch* older_;
  mutable unsigned steps_ = 0;
};

}  // namespace keyrail
