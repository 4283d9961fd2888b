#pragma once

#include <string>
#include <vector>

#include "curve/error.hpp"
#include "curve/track_spec.hpp"

namespace keyrail {

/// A setting that has no effect where it stands.
struct IdleSetting {
  Setting place;       ///< Its first key, if it is idle on several for one reason.
  std::string reason;  ///< A sentence with the cause and the cure.
  std::size_t count = 1;
};

/// The spec must be one that compiles.
std::vector<IdleSetting> idle_settings(const TrackSpec& spec);

}  // namespace keyrail
