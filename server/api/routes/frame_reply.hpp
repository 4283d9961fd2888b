#pragma once

#include <optional>
#include <span>
#include <string>

#include "api/query.hpp"
#include "store/snapshot.hpp"

namespace keyrail {

/// What a game asks for on every frame: the values of many keyed tracks at one time. These are the bytes that
/// sample tables would give, without the cost of a table each. Empty for any other question.
std::optional<std::string> frame_json(const Query& query, std::span<const SnapshotPtr> snapshots,
                                      const Limits& limits);

}  // namespace keyrail
