#pragma once

#include <span>
#include <string_view>

#include "fuzz/local_server.hpp"

namespace keyrail::fuzz {

/// Feeds bytes to one parser, and goes on to compile and sample what it accepts.
struct Target {
  std::string_view name;  ///< Also that of its folder under inputs/.
  /// Says whether the input was accepted. Throws std::logic_error for a finding.
  bool (*run)(LocalServer& server, std::string_view input);
};

std::span<const Target> all_targets();

}  // namespace keyrail::fuzz
