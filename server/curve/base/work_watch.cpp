#include "curve/base/work_watch.hpp"

#include <utility>

namespace keyrail {
namespace {

constexpr unsigned kStepsPerLook = 1024;

const WorkWatch*& newest() {
  thread_local const WorkWatch* watch = nullptr;
  return watch;
}

}  // namespace

WorkWatch::WorkWatch() : older_(std::exchange(newest(), this)) {}
WorkWatch::~WorkWatch() { newest() = older_; }

void WorkWatch::step() {
  const WorkWatch* watch = newest();
  if (watch != nullptr && ++watch->steps_ % kStepsPerLook == 0) watch->look();
}

void WorkWatch::before_set_up() {
  if (const WorkWatch* watch = newest()) watch->look();
}

}  // namespace keyrail
