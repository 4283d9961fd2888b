#pragma once

#include "format/common/file_format.hpp"

namespace keyrail {

/// USD as text.
FileFormat usda_format();

ExportedFile write_usda(const ExportJob& job);

}  // namespace keyrail
