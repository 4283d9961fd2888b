#pragma once

#include <string>
#include <vector>

#include "curve/base/error.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// A setting that has no effect where it stands.
struct IgnoredSetting {
  Setting place;       ///< Its first key, if it is idle on several for one reason.
  std::string reason;  ///< A sentence with the cause and the cure.
  std::size_t count = 1;
};

/// The spec must be one that compiles.
std::vector<IgnoredSetting> ignored_settings(const TrackSpec& spec);

}  // namespace keyrail
