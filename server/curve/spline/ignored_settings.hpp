#pragma once

#include <string>
#include <vector>

#include "curve/base/error.hpp"
#include "curve/spline/track_spec.hpp"

namespace keyrail {

/// A setting that has no effect, such as a tension on a linear segment.
struct IgnoredSetting {
  Setting place;       ///< If it is ignored on several keys for the same reason, this is the first of them.
  std::string reason;  ///< A sentence with the cause and the cure.
  std::size_t count = 1;
};

/// The spec must be one that compiles.
std::vector<IgnoredSetting> ignored_settings(const TrackSpec& spec);

// Their names in version 0.1.
using IdleSetting = IgnoredSetting;
inline std::vector<IgnoredSetting> idle_settings(const TrackSpec& spec) { return ignored_settings(spec); }

}  // namespace keyrail
