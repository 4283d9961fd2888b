#pragma once

#include <atomic>
#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace keyrail {

/// A whole reply with the status 200.
struct KeptReply {
  std::string target;  ///< The request's path and query.
  std::string etag;
  std::string_view content_type;
  std::vector<std::pair<std::string_view, std::string>> headers;
  std::string body;
  std::string gzipped;  ///< Empty until a client has asked for it.
};

using KeptReplyPtr = std::shared_ptr<const KeptReply>;

/// The last reply for each of the targets that were most recently asked for. It may be out of date, which its
/// ETag shows. Safe to use from many threads.
class ReplyCache {
 public:
  explicit ReplyCache(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  /// Null if there is none.
  [[nodiscard]] KeptReplyPtr find(std::string_view target);
  /// Whether a reply of that size is worth keeping. One that would push out most others is not.
  [[nodiscard]] bool takes(std::size_t bytes) const { return bytes <= most_bytes_ / 2; }
  /// Replaces the target's reply, and drops the least recently used to make room.
  void keep(KeptReplyPtr reply);
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  using Order = std::list<KeptReplyPtr>;

  std::size_t most_bytes_;
  std::atomic<std::size_t> bytes_ = 0;
  std::mutex mutex_;
  Order order_;  ///< The most recently used comes first.
  std::unordered_map<std::string_view, Order::iterator> places_;
};

}  // namespace keyrail
