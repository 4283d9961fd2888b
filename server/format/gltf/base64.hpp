#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace keyrail::gltf {

std::string to_base64(std::string_view bytes);
/// Empty if the text has a character that is neither base64 nor white space.
std::optional<std::string> from_base64(std::string_view text);

}  // namespace keyrail::gltf
