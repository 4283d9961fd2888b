#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// Wavefront OBJ.
FileFormat obj_format();

bool is_obj(Upload& file);
Imported read_obj(Upload& file, const ImportOptions& options);

}  // namespace keyrail
