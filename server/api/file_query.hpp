#pragma once

// From a query to the options of reducing, importing and exporting. The routes and the command line share it.

#include <string_view>
#include <vector>

#include "api/query.hpp"
#include "camera/shot_reduce.hpp"

namespace keyrail {

std::vector<std::string_view> reduce_parameters();

/// Empty without a `tolerance`. Throws a Problem.
std::optional<ShotOptions> read_reduce_options(const Query& query, const Limits& limits);

}  // namespace keyrail
