#pragma once

#include <memory>

#include "store/sql/sql.hpp"

namespace keyrail {

/// Keeps documents in either kind of database, with the same statements.
std::unique_ptr<Backend> backend_on(sql::DatabasePtr database);

}  // namespace keyrail
