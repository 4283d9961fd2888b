#pragma once

// Autodesk's FBX, version 7: cameras, the animation of nodes, and meshes as a set.

#include "format/common/reading.hpp"

namespace keyrail {

FileFormat fbx_format();

/// Both throw a Problem or TooMuch.
Imported read_fbx(Upload& file, const ImportOptions& options);
ExportedFile write_fbx(const ExportJob& job);

}  // namespace keyrail
