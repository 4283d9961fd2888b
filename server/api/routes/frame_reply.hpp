#pragma once

#include <optional>
#include <span>
#include <string>

#include "api/query.hpp"
#include "store/snapshot.hpp"

namespace keyrail {

/// What a game asks for on every frame: the values of many keyed tracks at one time. The reply is the same
/// as from sample tables, without the cost of making one per track. Empty for any other kind of query.
std::optional<std::string> frame_json(const Query& query, std::span<const SnapshotPtr> snapshots,
                                      const Limits& limits);

}  // namespace keyrail
