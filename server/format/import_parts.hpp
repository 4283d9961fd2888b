#pragma once

// What the readers of the formats share.

#include "format/import.hpp"

namespace keyrail {

/// The file can be read in two ways, and a parameter of the request would settle it.
Problem ambiguous_file(std::string_view parameter, const std::string& detail);

/// Throws a Problem if a document would have too many keys.
void check_key_count(std::size_t keys, const Limits& limits);

/// The document with few keys, or itself if that saves none.
Checked with_few_keys(Checked checked, const ImportOptions& options, const Progress& progress);

/// Sets a document's `fps`, so that its keys can give frames.
void set_frame_rate(Document& document, FrameRate rate);

/// The camera of a camera_path.json, given the members of its object.
Checked read_nerfstudio(const Header& members, const ImportOptions& options, std::vector<Warning>& warnings);

}  // namespace keyrail
