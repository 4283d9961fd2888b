#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Bezier patch files, which are only read.
FileFormat bpt_format();

}  // namespace keyrail
