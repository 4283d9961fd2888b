#pragma once

#include "store/sql/sql.hpp"

namespace keyrail {

struct Copied {
  std::int64_t documents = 0;
  std::int64_t revisions = 0;
};

/// What becomes of documents that the target has already.
enum class IfNotEmpty : std::uint8_t { refuse, replace };

/// Copies every document and its history, as they were at one instant, in one transaction and in bounded
/// memory. Either database may be in use. Every checksum is verified. Throws std::runtime_error.
Copied copy_database(sql::Database& source, sql::Database& target, IfNotEmpty if_not_empty);

}  // namespace keyrail
