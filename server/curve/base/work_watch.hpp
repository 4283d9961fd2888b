#pragma once

namespace keyrail {

/// Lets a caller stop work that takes too long. Derive from this, and throw from look() to stop. While the
/// object exists, the library's long loops on the same thread call look() every so often. The exception
/// reaches the caller, and every compiled object stays usable.
/// If a thread has several, only the newest is asked. The base class never stops anything, so a plain
/// WorkWatch shields a piece of work from an outer one.
class WorkWatch {
 public:
  WorkWatch();
  virtual ~WorkWatch();
  WorkWatch(const WorkWatch&) = delete;
  WorkWatch& operator=(const WorkWatch&) = delete;

  /// Long loops call this once per iteration. An iteration should take from one to a few hundred
  /// microseconds.
  static void step();
  /// Call this before a long set-up, or before waiting for another thread to finish one. It calls look() at
  /// once.
  static void before_set_up();

 private:
  virtual void look() const {}

  const WorkWatch* older_;
  mutable unsigned steps_ = 0;
};

}  // namespace keyrail
