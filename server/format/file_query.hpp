#pragma once

// From a query to the options of reducing and importing. The routes and the command line share it.

#include <string_view>
#include <vector>

#include "format/import.hpp"
#include "format/query.hpp"

namespace keyrail {

std::vector<std::string_view> reduce_parameters();

/// Empty without a `tolerance`. Throws a Problem.
std::optional<ShotOptions> read_reduce_options(const Query& query, const Limits& limits);

std::vector<std::string_view> import_parameters();

/// All but the prefix. Throws a Problem.
ImportOptions read_import_options(const Query& query, const Limits& limits);

/// Adds a warning for each parameter that made no difference to the file.
void warn_of_ignored_parameters(const Query& query, Imported& imported);

/// The warning for a parameter that was given in vain.
Warning ignored_parameter(std::string_view parameter, FileFormat format);

}  // namespace keyrail
