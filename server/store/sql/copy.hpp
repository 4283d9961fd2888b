#pragma once

#include "store/sql/sql.hpp"

namespace keyrail {

struct Copied {
  std::int64_t documents = 0;
  std::int64_t deleted = 0;
  std::int64_t revisions = 0;  ///< Of both.
};

/// What becomes of documents that the target has already.
enum class IfNotEmpty : std::uint8_t { refuse, replace };

/// Copies every document, deleted ones included, with its history as of one instant. It takes one transaction
/// and bounded memory, and verifies every checksum. Either database may be in use, and of an earlier format;
/// the target ends in the current one. Throws std::runtime_error.
Copied copy_database(sql::Database& source, sql::Database& target, IfNotEmpty if_not_empty);

}  // namespace keyrail
