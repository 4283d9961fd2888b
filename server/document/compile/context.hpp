#pragma once

#include <string>
#include <vector>

#include "document/compile/model.hpp"

namespace keyrail {

/// Where a document comes from.
enum class Origin : std::uint8_t {
  sent,    ///< It must keep to today's rules.
  stored,  ///< Some release accepted it, so it must compile whatever the rules have become.
};

/// Where a document stands in the body, and where its warnings go.
struct Context {
  std::string pointer;
  Locator locate;
  Limits limits;
  std::vector<Warning>& warnings;
  Origin origin = Origin::sent;
  const Referents* referents = nullptr;

  /// The context of a document inside this one.
  [[nodiscard]] Context inner(std::string inner_pointer, Locator inner_locate,
                              std::vector<Warning>& inner_warnings) const {
    return {std::move(inner_pointer), std::move(inner_locate), limits, inner_warnings, origin, referents};
  }

  [[noreturn]] void refuse(std::string_view code, const Setting& place, const std::string& detail) const {
    throw Problem::in_body(code, locate(place), detail);
  }

  /// Warns of a setting that has no effect. `count` is how many keys have it.
  void warn_ignored(const Setting& place, const std::string& reason, std::size_t count = 1) const {
    const std::string where = count > 1 ? " on this key and " + std::to_string(count - 1) + " more" : " here";
    warnings.push_back(
        {"no_effect",
         in_quotes(place.field.substr(place.field.rfind('/') + 1)) + " has no effect" + where + ". " + reason,
         locate(place)});
  }
};

}  // namespace keyrail
