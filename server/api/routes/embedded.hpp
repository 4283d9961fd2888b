#pragma once

#include <string_view>
#include <vector>

namespace keyrail {

/// A file that the build compiled into the program.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

/// openapi.yaml.
const std::vector<EmbeddedFile>& protocol_files();

/// What clients/editor/build left in its dist folder. Empty if that was never run.
const std::vector<EmbeddedFile>& editor_files();

}  // namespace keyrail
