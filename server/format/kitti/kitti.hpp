#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// KITTI's odometry: rows of [frame] and a 3 by 4 camera-to-world matrix.
FileFormat kitti_format();

}  // namespace keyrail
