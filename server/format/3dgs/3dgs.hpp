#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Gaussian splatting's cameras.json: for each image a position, a camera-to-world rotation and a lens.
FileFormat splat_cameras_format();

}  // namespace keyrail
