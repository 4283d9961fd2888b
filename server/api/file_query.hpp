#pragma once

// From a query to the options of reducing, importing and exporting. The routes and the command line share it.

#include <string_view>
#include <vector>

#include "api/query.hpp"
#include "format/import.hpp"

namespace keyrail {

std::vector<std::string_view> reduce_parameters();

/// Empty without a `tolerance`. Throws a Problem.
std::optional<ShotOptions> read_reduce_options(const Query& query, const Limits& limits);

std::vector<std::string_view> import_parameters();

/// All but the prefix. Throws a Problem.
ImportOptions read_import_options(const Query& query, const Limits& limits);

/// Whether one of import_parameters() makes a difference to a file of that format.
bool import_uses(FileFormat format, std::string_view parameter);

/// The warning for a parameter that was given in vain.
Warning idle_parameter(std::string_view parameter, FileFormat format);

}  // namespace keyrail
