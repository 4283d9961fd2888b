#include "store/change_feed.hpp"

#include <algorithm>
#include <utility>

namespace keyrail {

std::optional<std::vector<Change>> ChangeFeed::after(std::int64_t sequence, std::size_t limit) const {
  const std::scoped_lock lock(mutex_);
  const std::int64_t behind = std::max<std::int64_t>(0, latest_ - sequence);
  if (behind > std::ssize(recent_) || (sequence > latest_ && sequence <= abandoned_)) return std::nullopt;
  const auto first = recent_.end() - behind;
  return std::vector<Change>(first, first + std::min(behind, static_cast<std::int64_t>(limit)));
}

void ChangeFeed::publish(std::span<const Change> changes) {
  constexpr std::size_t kRemembered = 4096;
  {
    const std::scoped_lock lock(mutex_);
    for (const Change& change : changes) {
      if (recent_.size() == kRemembered) recent_.pop_front();
      recent_.push_back(change);
      latest_ = change.sequence;
    }
  }
  wake_all();
}

void ChangeFeed::restart_at(std::int64_t sequence) {
  {
    const std::scoped_lock lock(mutex_);
    abandoned_ = std::max<std::int64_t>(abandoned_, latest_);
    latest_ = sequence;
    recent_.clear();
  }
  wake_all();
}

void ChangeFeed::wake_all() {
  const std::scoped_lock lock(subscribers_mutex_);
  for (const auto& [subscription, wake] : subscribers_) wake();
}

ChangeFeed::Subscription ChangeFeed::subscribe(std::function<void()> wake) {
  const std::scoped_lock lock(subscribers_mutex_);
  subscribers_.emplace(++latest_subscription_, std::move(wake));
  return latest_subscription_;
}

void ChangeFeed::unsubscribe(Subscription subscription) {
  const std::scoped_lock lock(subscribers_mutex_);
  subscribers_.erase(subscription);
}

}  // namespace keyrail
