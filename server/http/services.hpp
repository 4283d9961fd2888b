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
  WorkerPool write;

  WorkerPool& pool_of(Lane lane) { return lane == Lane::write ? write : compute; }
};

}  // namespace keyrail::http
