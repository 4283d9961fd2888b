#pragma once

// The table of file formats. Import, export, the surface routes and the command line all read it.

#include <functional>
#include <string>
#include <vector>

#include "format/base/parameters.hpp"
#include "format/common/file_format.hpp"

namespace keyrail {

const std::vector<FileFormat>& file_formats();

using FormatFilter = std::function<bool(const FileFormat&)>;

/// The format that the parameter `format` names, or null if it is missing. Throws a Problem for any other
/// name than those of the formats that pass the filter.
const FileFormat* named_format(const Parameters& parameters, const FormatFilter& allowed = {});

/// The format whose suffix a file's name ends with; the longest, if several do. Null if there is none.
const FileFormat* format_of_file_name(std::string_view name);

/// The names of the formats that pass the filter, as "gltf, glb or csv".
std::string format_names(const FormatFilter& wanted);

/// The list with each name only once.
ParameterList without_repeats(const ParameterList& list);
std::vector<std::string_view> names_of(const ParameterList& list);
bool lists(const ParameterList& list, std::string_view name);

/// Adds a warning for each of `all` that was given, but is not among those that the format `uses`.
void warn_of_ignored(const Parameters& given, const ParameterList& all, const ParameterList& uses,
                     const FileFormat& format, std::vector<Warning>& warnings);

}  // namespace keyrail
