#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// What camera-controlled video models take. After a line with a URL, each row has a time in microseconds;
/// fx, fy, cx and cy as shares of the picture; two zeros; and a 3 by 4 world-to-camera matrix.
FileFormat realestate10k_format();

}  // namespace keyrail
