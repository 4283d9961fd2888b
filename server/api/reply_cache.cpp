#include "api/reply_cache.hpp"

namespace keyrail {
namespace {

std::size_t bytes_of(const KeptReply& reply) {
  constexpr std::size_t kBookkeeping = 1024;
  std::size_t bytes =
      kBookkeeping + reply.target.capacity() + reply.body.capacity() + reply.gzipped.capacity();
  for (const auto& header : reply.headers) bytes += header.second.capacity();
  return bytes;
}

}  // namespace

KeptReplyPtr ReplyCache::find(std::string_view target) {
  const std::scoped_lock lock(mutex_);
  const auto place = places_.find(target);
  if (place == places_.end()) return nullptr;
  order_.splice(order_.begin(), order_, place->second);
  return order_.front();
}

void ReplyCache::keep(KeptReplyPtr reply) {
  Order fresh{std::move(reply)};
  Order dropped;  // Freed after the lock is released.
  const std::scoped_lock lock(mutex_);
  const auto drop = [&](Order::iterator old) {
    bytes_ -= bytes_of(**old);
    places_.erase((*old)->target);
    dropped.splice(dropped.end(), order_, old);
  };
  const KeptReply& added = *fresh.front();
  if (const auto place = places_.find(added.target); place != places_.end()) drop(place->second);
  places_.emplace(added.target, fresh.begin());
  order_.splice(order_.begin(), fresh);
  bytes_ += bytes_of(added);
  while (bytes_ > most_bytes_) drop(std::prev(order_.end()));
}

}  // namespace keyrail
