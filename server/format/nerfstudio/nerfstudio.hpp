#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// nerfstudio's camera_path.json: a matrix and a field of view for each frame.
FileFormat nerfstudio_format();

Imported read_nerfstudio(Upload& file, const ImportOptions& options);
ExportedFile write_nerfstudio(const ExportJob& job);

}  // namespace keyrail
