#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>

#include "store/sqlite.hpp"

namespace keyrail::sqlite {

inline constexpr std::int64_t kSchemaVersion = 1;

/// Opens the file for writing, and gives a new one its tables. A file that is another program's, a newer
/// version's or damaged is left as it is. Throws std::runtime_error with the cause and the cure.
std::unique_ptr<Connection> open_for_writing(const std::filesystem::path& file);

}  // namespace keyrail::sqlite
