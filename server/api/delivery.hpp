#pragma once

// What a caching, compressing proxy would do for the reply to a GET. Routes need know nothing of it.

#include <functional>

#include "api/reply_cache.hpp"
#include "api/route.hpp"

namespace keyrail {

/// The reply that `run_route` makes, compressed if it is text and the client accepts gzip. A reply that took
/// an analysis or a compression is kept. The route still runs for each request, with the kept reply's ETag in
/// If-None-Match, so it alone decides whether that reply is current.
http::Reply deliver(Call& call, ReplyCache& cache, const std::function<http::Reply()>& run_route);

}  // namespace keyrail
