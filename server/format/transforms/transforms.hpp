#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// The transforms.json of NeRF, Instant NGP and nerfstudio: for each image a camera-to-world matrix.
FileFormat transforms_format();

}  // namespace keyrail
