#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// A COLMAP model: its images.txt or images.bin, alone or zipped with its cameras file.
FileFormat colmap_format();

}  // namespace keyrail
