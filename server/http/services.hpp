#pragma once

#include "http/message.hpp"
#include "http/server.hpp"
#include "http/worker_pool.hpp"

namespace keyrail::http {

/// What all the connections of a server share. It outlives them.
struct Services {
  ServerOptions options;
  Handler& handler;
  WorkerPool compute;
  WorkerPool analysis;
  WorkerPool write;

  WorkerPool& pool_of(Lane lane) {
    if (lane == Lane::write) return write;
    return lane == Lane::analysis ? analysis : compute;
  }
};

}  // namespace keyrail::http
