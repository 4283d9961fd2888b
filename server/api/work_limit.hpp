#pragma once

// The limits on the work of one request. Most work is refused by its size before it starts. The rest is
// stopped at a WorkWatch::step(): when it has taken too much time or memory, or when its client has left.

#include <cstddef>

#include "api/route.hpp"

namespace keyrail {

struct WorkLimits {
  /// Processor time for one request, or for one piece of a streamed reply.
  std::size_t seconds = 60;
  /// Memory for one request. A request with a body may take more, in proportion to that body.
  std::size_t bytes = std::size_t{4} << 30U;
};

/// The memory for one request on a server with this budget for all of them (--max-in-flight-mb).
std::size_t request_bytes_for(std::size_t in_flight_budget);

/// Runs a route on the calling thread. On a network thread, work that proves long throws NeedsWorker. On a
/// worker, work past the limits throws a Problem, and work that nobody waits for throws http::Cancelled. The
/// pieces of a streamed reply are watched in the same way.
http::Reply run_within(const WorkLimits& limits, const Route& route, Call& call);

}  // namespace keyrail
