#pragma once

#include <string>
#include <string_view>

namespace keyrail::cli {

/// The JSON of a step that is typed as 'orbit radius=5 center=0,1,0'. A value is a number, numbers with
/// commas between them, JSON, or else a string; a name with no value is true. The fields of `set` are its
/// values. A text that starts with '{' is JSON already.
std::string step_json(std::string_view typed);

}  // namespace keyrail::cli
