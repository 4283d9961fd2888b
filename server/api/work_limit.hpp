#pragma once

// How long the work of one request may go on. Most work is refused by its size before it starts; this is for
// the rest.

#include <chrono>

#include "api/route.hpp"

namespace keyrail {

/// Runs a route where the call is placed. On a network thread, work that proves long throws NeedsWorker. On a
/// worker it throws a Problem once it has had `most` of a processor's time, and so does each piece of a
/// streamed reply.
http::Reply run_within(std::chrono::seconds most, const Route& route, Call& call);

}  // namespace keyrail
