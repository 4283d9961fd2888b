#pragma once

// A COLMAP model is a folder on disk, and a zip everywhere else.

#include <string>

#include "document/source/document.hpp"

namespace keyrail::cli {

/// A zip of the model in the folder, or in its sparse/0, sparse or 0. Throws std::runtime_error if there is
/// none.
std::string zip_colmap_folder(const std::string& folder);

/// Writes the files of an exported zip. Throws std::runtime_error rather than spoil a model that COLMAP made.
void unzip_colmap_folder(const std::string& zip, const std::string& folder);

}  // namespace keyrail::cli
