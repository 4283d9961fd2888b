#pragma once

// What storage needs to know and to set about files, beyond their contents.

#include <filesystem>
#include <optional>
#include <string_view>

namespace keyrail {

/// Makes an empty file that only its owner can read and write. Returns false, and leaves the cause in errno,
/// if it exists already or cannot be made.
bool create_private_file(const std::filesystem::path& file);

/// Takes away the access of everyone but the owner to a file or a folder, if it exists. Logs a warning if
/// that fails, as it does on a file system that has no permissions.
void make_private(const std::filesystem::path& path);

/// The name of the file system that holds `path`, if it is of a kind that may be on another machine.
std::optional<std::string_view> network_file_system(const std::filesystem::path& path);

}  // namespace keyrail
