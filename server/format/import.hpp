#pragma once

// From a file's bytes to checked documents. The import route and the command line share it.

#include <string>

#include "format/common/reading.hpp"

namespace keyrail {

/// `format`, and those of all readers.
const ParameterList& import_parameters();

/// All but the prefix. Throws a Problem.
ImportOptions read_import_options(const Parameters& parameters, const Limits& limits);

/// Throws a Problem with a status of 400 or 422, and nothing else.
Imported import_file(std::string bytes, const ImportOptions& options);

}  // namespace keyrail
