#pragma once

#include <string>
#include <string_view>

#include "format/base/parameters.hpp"

namespace keyrail {

/// Undoes percent-encoding. Throws a Problem.
std::string percent_decoded(std::string_view text);

/// The parameters in a URL.
class Query : public Parameters {
 public:
  Query() = default;
  /// From what follows the '?'. A '+' is a space, except in an exponent such as 1e+3. Throws a Problem.
  explicit Query(std::string_view encoded);
};

}  // namespace keyrail
