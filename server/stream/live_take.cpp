#include "stream/live_take.hpp"

#include <condition_variable>
#include <utility>

namespace keyrail::stream {
namespace {

void pause_before_retry(const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, std::chrono::seconds(1), [] { return false; });
}

}  // namespace

LiveTake::LiveTake(RemoteCamera& camera, const Protocol& protocol, Notify notify)
    : camera_(camera), protocol_(protocol), notify_(std::move(notify)) {
  camera_.subscribe(stop_.get_token());
  load();
}

void LiveTake::follow_changes() {
  thread_ = std::jthread([this] { keep_fresh(); });
}

TakePtr LiveTake::latest() const {
  const std::scoped_lock lock(mutex_);
  return take_;
}

void LiveTake::load() {
  TakePtr take = std::make_shared<const Take>(camera_.fetch(stop_.get_token()));
  const std::string left_out = protocol_.check(*take);
  if (std::exchange(left_out_, left_out) != left_out && !left_out.empty()) notify_(left_out);
  const std::scoped_lock lock(mutex_);
  take_.swap(take);
}

void LiveTake::reload() {
  try {
    load();
    report("");
  } catch (const Unavailable&) {
    throw;
  } catch (const std::exception& error) {
    report(error.what());
  }
}

void LiveTake::keep_fresh() {
  bool is_subscribed = true;
  while (!stop_.stop_requested()) {
    try {
      is_subscribed ? camera_.await_change() : camera_.subscribe(stop_.get_token());
      is_subscribed = true;
      reload();
    } catch (const std::exception& error) {
      if (stop_.stop_requested()) return;
      is_subscribed = false;
      report(error.what());
      pause_before_retry(stop_.get_token());
    }
  }
}

void LiveTake::report(const std::string& trouble) {
  if (std::exchange(trouble_, trouble) == trouble) return;
  notify_(trouble.empty() ? "The camera is up to date again." : trouble + " The camera plays on as it was.");
}

}  // namespace keyrail::stream
