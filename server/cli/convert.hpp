#pragma once

// One file in and one out, for the commands that convert and edit.

#include "cli/input.hpp"
#include "format/formats.hpp"

namespace keyrail::cli {

struct Conversion {
  Input input;
  std::string output;
  FlagValues parameters;
};

/// Adds every flag but the two files.
void add_conversion_flags(std::vector<Flag>& flags, Conversion& settings);

/// From --format, or else from the output's name.
const FileFormat& output_format(const Conversion& settings);

/// A flag that the output has no use for describes the input. For a glTF that keeps tangents, the tolerance
/// goes to both: the input is reduced to it, and those few keys are then written exactly.
void share_flags(Conversion& settings, const FileFormat& format);

void write_document(const ImportedDocument& document, const FileFormat& format, const Conversion& settings,
                    const std::string& path);

}  // namespace keyrail::cli
