#include "curve/work_watch.hpp"

#include <utility>

namespace keyrail {
namespace {

constexpr unsigned kStepsALook = 1024;

const WorkWatch*& newest() {
  thread_local const WorkWatch* watch = nullptr;
  return watch;
}

}  // namespace

WorkWatch::WorkWatch() : older_(std::exchange(newest(), this)) {}
WorkWatch::~WorkWatch() { newest() = older_; }

void WorkWatch::step() {
  const WorkWatch* watch = newest();
  if (watch != nullptr && ++watch->steps_ % kStepsALook == 0) watch->look();
}

}  // namespace keyrail
