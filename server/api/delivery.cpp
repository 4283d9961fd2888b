#include "api/delivery.hpp"

#include <algorithm>

#include "api/replies.hpp"
#include "http/gzip.hpp"

namespace keyrail {
namespace {

/// A smaller body fits one packet as it is.
constexpr std::size_t kLeastToCompress = 1024;
/// About 0.3 ms of compression.
constexpr std::size_t kMostOnNetworkThread = 16 * 1024;

/// Adds an ETag to a request's If-None-Match for as long as this lives.
class OfferedTag {
 public:
  OfferedTag(http::Request& request, const std::string& etag)
      : request_(request), list_(etag + ", " + std::string(request.header("If-None-Match").value_or(""))) {
    request_.headers.emplace(request_.headers.begin(), "If-None-Match", list_);
  }
  ~OfferedTag() { request_.headers.erase(request_.headers.begin()); }
  OfferedTag(const OfferedTag&) = delete;
  OfferedTag& operator=(const OfferedTag&) = delete;

 private:
  http::Request& request_;
  std::string list_;
};

/// Null if it has none.
const std::string* etag_of(const http::Reply& reply) {
  const auto found =
      std::ranges::find_if(reply.headers, [](const auto& header) { return header.first == "ETag"; });
  return found == reply.headers.end() ? nullptr : &found->second;
}

bool compresses_well(std::string_view type) {
  type = type.substr(0, type.find(';'));
  return type.starts_with("text/") || type.ends_with("json") || type.ends_with("xml") ||
         type.ends_with("yaml") || type == "application/wasm";
}

bool suits_gzip(const http::Request& request, std::string_view content_type, std::size_t size) {
  return size >= kLeastToCompress && compresses_well(content_type) && http::accepts_gzip(request);
}

/// The ETag stays as it is, because programs compare it with that of a write, and their HTTP library may ask
/// for gzip unseen. The two forms cannot be mixed up: no ranges are served, and Vary keeps them apart in
/// caches.
void mark_gzipped(http::Reply& reply) { reply.headers.emplace_back("Content-Encoding", "gzip"); }

/// Compresses a whole reply if that suits, and keeps it if it was slow to make.
void finish_whole(const Call& call, ReplyCache& cache, http::Reply& reply) {
  const bool compresses = suits_gzip(call.request, reply.content_type, reply.body.size());
  if (!compresses && call.lane != http::Lane::analysis) return;
  if (reply.body.size() > kMostOnNetworkThread) call.leave_network_thread();
  std::string gzipped = compresses ? http::gzip(reply.body) : "";
  if (cache.takes(reply.body.size() + gzipped.size())) {
    cache.keep(
        std::make_shared<const KeptReply>(KeptReply{std::string(call.request.target), *etag_of(reply),
                                                    reply.content_type, reply.headers, reply.body, gzipped}));
  }
  if (!compresses) return;
  reply.body = std::move(gzipped);
  mark_gzipped(reply);
}

http::Reply reuse(const Call& call, ReplyCache& cache, const KeptReply& kept) {
  const bool compresses = suits_gzip(call.request, kept.content_type, kept.body.size());
  const bool is_ready = compresses && !kept.gzipped.empty();
  http::Reply reply{200, kept.content_type, kept.headers, is_ready ? kept.gzipped : kept.body};
  if (is_ready) {
    mark_gzipped(reply);
  } else if (compresses) {
    finish_whole(call, cache, reply);
  }
  return reply;
}

}  // namespace

http::Reply deliver(Call& call, ReplyCache& cache, const std::function<http::Reply()>& run_route) {
  const KeptReplyPtr kept = cache.find(call.request.target);
  std::optional<OfferedTag> offer;
  if (kept) offer.emplace(call.request, kept->etag);
  http::Reply reply = run_route();
  offer.reset();

  const std::string* etag = etag_of(reply);
  if (etag == nullptr) return reply;
  if (reply.status == 304) {
    if (kept && !client_has(call.request, *etag)) reply = reuse(call, cache, *kept);
  } else if (!reply.stream) {
    finish_whole(call, cache, reply);
  } else if (suits_gzip(call.request, reply.content_type, SIZE_MAX)) {
    reply.stream = http::gzip(std::exchange(reply.body, {}), std::move(reply.stream));
    mark_gzipped(reply);
  }
  reply.headers.emplace_back("Vary", "Accept-Encoding");
  return reply;
}

}  // namespace keyrail
