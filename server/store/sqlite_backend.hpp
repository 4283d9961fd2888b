#pragma once

#include <filesystem>
#include <memory>

#include "store/backend.hpp"

namespace keyrail {

/// Opens or makes keyrail.db in a folder that exists. Throws std::runtime_error with the cause and the cure.
std::unique_ptr<Backend> open_sqlite(const std::filesystem::path& folder);

}  // namespace keyrail
